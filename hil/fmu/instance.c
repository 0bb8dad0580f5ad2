/* The life of an instance: creation, initialization, steps and the end. */
#include "instance.h"

#include <fenv.h>
#include <math.h>
#include <stdlib.h>

#include "cycle.h"
#include "library.h"

/* Runs a statement in the default floating-point mode, and then restores the importer's. With the importer's traps a NaN at an
 * input would end the process, and with its rounding the results would differ. The statement calls a function that is not
 * inlined, so the compiler cannot move arithmetic out of it. */
#define IN_DEFAULT_MODE(statement) \
    do {                           \
        fenv_t mode;               \
        fegetenv(&mode);           \
        fesetenv(FE_DFL_ENV);      \
        statement;                 \
        fesetenv(&mode);           \
    } while (0)

#define NOT_INLINED __attribute__((noinline))

/* How far apart two times may be and still be the same, since importers add up their steps in different ways. The second term
 * is the rounding of an importer that keeps its clock in single precision. Seconds. */
static double time_tolerance(double time) { return 1e-6 + 2e-7 * fabs(time); }

void planner_memory_release(planner_memory *memory)
{
    if (memory && --memory->users == 0) free(memory);
}

status instance_reset(instance *self)
{
    if (!self) return STATUS_ERROR;
    planner_memory_release(self->model.memory);
    self->model.memory = NULL;
    self->model.phase = INSTANTIATED;
    self->model.stop_time = INFINITY;
    self->model.next_cycle = -INFINITY;
    IN_DEFAULT_MODE(values_start(&self->model.values));
    return STATUS_OK;
}

/* The call to the library also starts its runtime, and finds a processor that is too old. */
static bool can_create(const char *name, const char *token, const char *unsupported, char message[MESSAGE_CAPACITY])
{
    if (unsupported) return fail(message, "this FMU offers only co-simulation in step mode, not %s", unsupported);
    if (!name || !*name) return fail(message, "the instance's name is empty");
    if (!token || strcmp(token, MODEL_TOKEN) != 0)
        return fail(message, "the token is %.99s, but this binary belongs to the description with " MODEL_TOKEN,
                    token ? token : "null");
    if (*library_error) return fail(message, "%s", library_error);
    rtp_config config = {.size = sizeof config};
    rtp_error error = library.fill_config(&config);
    return !error.code || fail(message, "%s", error.message);
}

/* Warnings and errors are logged whatever loggingOn says, because the standard wants a reason with each such status. */
instance *instance_create(importer importer, const char *call, const char *name, const char *token, const char *unsupported)
{
    char message[MESSAGE_CAPACITY] = "there is no memory for an instance";
    instance *self = can_create(name, token, unsupported, message) ? malloc(sizeof *self + strlen(name) + 1) : NULL;
    if (!self) {
        importer_log(&importer, name ? name : "", STATUS_ERROR, call, message);
        return NULL;
    }

    memset(self, 0, sizeof *self);
    strcpy(self->name, name);
    self->importer = importer;
    self->logs_warnings = self->logs_errors = true;
    instance_reset(self);
    return self;
}

void instance_free(instance *self)
{
    if (!self) return;
    while (self->saved_states) instance_free_state(self, __func__, &(void *){self->saved_states});
    planner_memory_release(self->model.memory);
    free(self);
}

status instance_change_phase(instance *self, const char *call, phase from, phase to)
{
    if (!instance_allows(self, call, from)) return STATUS_ERROR;
    self->model.phase = to;
    return STATUS_OK;
}

NOT_INLINED static bool set_times(model *m, double start, double stop, char message[MESSAGE_CAPACITY])
{
    if (!isfinite(start)) return fail(message, "startTime is %g, but must be finite", start);
    if (!(stop >= start)) return fail(message, "stopTime is %.15g, but must be at least startTime (%.15g)", stop, start);
    m->values.time = start;
    m->stop_time = stop;
    return true;
}

status instance_set_times(instance *self, const char *call, double start, bool has_stop, double stop)
{
    char message[MESSAGE_CAPACITY];
    bool done;
    if (!instance_allows(self, call, INSTANTIATED)) return STATUS_ERROR;
    IN_DEFAULT_MODE(done = set_times(&self->model, start, has_stop ? stop : INFINITY, message));
    return done ? STATUS_OK : report(self, STATUS_ERROR, call, "%s", message);
}

static bool create_planner(const rtp_config *config, planner_memory *memory, char message[MESSAGE_CAPACITY])
{
    rtp_error error = library.create(config, memory->bytes, memory->size, &memory->planner);
    if (error.code) return fail(message, "%s", error.message);
    size_t states = library.trajectory_capacity(memory->planner);
    return states <= TRAJECTORY_CAPACITY
        || fail(message, "config.output_step is %g s, which gives a trajectory of %zu states, but the outputs hold at most %d",
                config->output_step, states, TRAJECTORY_CAPACITY);
}

/* The size is 0 for a bad configuration, and creating the planner then says what is wrong with it. */
NOT_INLINED static bool start(model *m, char message[MESSAGE_CAPACITY])
{
    if (!values_check(&m->values, CAUSALITY_PARAMETER, message)) return false;
    size_t size = library.memory_size(&m->values.config);
    planner_memory *memory = malloc(sizeof *memory + size);
    if (!memory) return fail(message, "there is no memory for a planner of %zu bytes; lower the capacities in config", size);

    *memory = (planner_memory){.users = 1, .size = size};
    if (!create_planner(&m->values.config, memory, message)) {
        free(memory);
        return false;
    }
    m->memory = memory;
    m->phase = STEPPING;
    return true;
}

status instance_start(instance *self, const char *call)
{
    char message[MESSAGE_CAPACITY];
    bool done;
    if (!instance_allows(self, call, INITIALIZING)) return STATUS_ERROR;
    IN_DEFAULT_MODE(done = start(&self->model, message));
    return done ? STATUS_OK : report(self, STATUS_ERROR, call, "%s", message);
}

static bool times_pass(const model *m, double time, double duration, char message[MESSAGE_CAPACITY])
{
    double now = m->values.time, tolerance = time_tolerance(now);
    if (!(fabs(time - now) <= tolerance))
        return fail(message, "currentCommunicationPoint is %.15g s, but the instance is at %.15g s", time, now);
    if (!(duration > 0 && isfinite(duration)))
        return fail(message, "communicationStepSize is %g s, but must be finite and above 0", duration);
    return time + duration <= m->stop_time + tolerance
        || fail(message, "the step ends at %.15g s, but stopTime is %.15g s", time + duration, m->stop_time);
}

/* A cycle runs in the step whose start is nearest to when it is due. One that rejects its input is due again at once. */
NOT_INLINED static status step(model *m, predictions *scratch, double time, double duration, char message[MESSAGE_CAPACITY])
{
    if (!times_pass(m, time, duration, message)) return STATUS_ERROR;
    values *all = &m->values;
    rtp_error_code code = RTP_ERROR_NONE;
    all->time = time;
    if (all->cycle_period == 0 || time + duration / 2 > m->next_cycle) {
        code = cycle_plan(m->memory->planner, all, scratch);
        if (!code) m->next_cycle = time + all->cycle_period;
        if (code == RTP_ERROR_INTERNAL) create_planner(&all->config, m->memory, message);
    }
    all->time = time + duration;
    cycle_command(all, duration);
    if (!code) return STATUS_OK;
    fail(message, "%s; the cycle at %.15g s is not planned, and the last trajectory stays in force", all->rejection, time);
    return STATUS_WARNING;
}

status instance_step(instance *self, const char *call, double time, double duration)
{
    char message[MESSAGE_CAPACITY];
    status outcome;
    if (!instance_allows(self, call, STEPPING)) return STATUS_ERROR;
    IN_DEFAULT_MODE(outcome = step(&self->model, &self->scratch, time, duration, message));
    return outcome == STATUS_OK ? STATUS_OK : report(self, outcome, call, "%s", message);
}
