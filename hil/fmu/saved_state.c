/* Saving and restoring an instance. A saved state belongs to the instance that saved it; see planner_memory for the reason. */
#include <stdlib.h>

#include "instance.h"

typedef struct saved_state {
    struct saved_state *next;
    size_t capacity;
    model model;
    char bytes[];
} saved_state;

/* The link to a state in the instance's list, or null after logging that it is not there. The state itself is not read. */
static saved_state **find(instance *self, const char *call, const void *state)
{
    for (saved_state **link = &self->saved_states; *link; link = &(*link)->next) {
        if (*link == state) return link;
    }
    report(self, STATUS_ERROR, call, "the state must be one that this instance has saved and not yet freed");
    return NULL;
}

static void copy_model(model *to, const model *from)
{
    if (from->memory) from->memory->users++;
    planner_memory_release(to->memory);
    *to = *from;
}

/* A state that is passed in is overwritten, which allocates only if the planner's memory has grown since. */
status instance_save(instance *self, const char *call, void **state)
{
    if (!self || !state) return report(self, STATUS_ERROR, call, "the place for the state is null");
    if (*state && !find(self, call, *state)) return STATUS_ERROR;

    const planner_memory *memory = self->model.memory;
    size_t size = memory ? memory->size : 0;
    saved_state *saved = *state;
    if (!saved || saved->capacity < size) {
        saved = calloc(1, sizeof *saved + size);
        if (!saved) return report(self, STATUS_ERROR, call, "there is no memory for a state of %zu bytes", sizeof *saved + size);
        instance_free_state(self, call, state);
        saved->capacity = size;
        saved->next = self->saved_states;
        *state = self->saved_states = saved;
    }

    copy_model(&saved->model, &self->model);
    if (memory) memcpy(saved->bytes, memory->bytes, size);
    return STATUS_OK;
}

status instance_restore(instance *self, const char *call, void *state)
{
    if (!self || !find(self, call, state)) return STATUS_ERROR;
    const saved_state *saved = state;
    copy_model(&self->model, &saved->model);
    if (self->model.memory) memcpy(self->model.memory->bytes, saved->bytes, self->model.memory->size);
    return STATUS_OK;
}

status instance_free_state(instance *self, const char *call, void **state)
{
    if (!self) return STATUS_ERROR;
    if (!state || !*state) return STATUS_OK;
    saved_state **link = find(self, call, *state);
    if (!link) return STATUS_ERROR;

    saved_state *saved = *link;
    *link = saved->next;
    planner_memory_release(saved->model.memory);
    free(saved);
    *state = NULL;
    return STATUS_OK;
}
