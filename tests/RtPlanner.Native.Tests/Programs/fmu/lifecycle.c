/* Start values, saved states, the cycle period, and unloading. */
#define _GNU_SOURCE
#include <malloc.h>
#include <pthread.h>

#include "rig.h"

static void check_start_values(const block *b)
{
    const description *d = &b->fmu->description;
    for (const variable *v = d->variables; v < d->variables + d->count; v++) {
        char *start = v->start;
        for (size_t i = 0; i < v->length && start && strcmp(v->type, "String"); i++) {
            int status;
            double expected = strcmp(v->type, "Boolean") ? strtod(start, &start) : *start == 't';
            CHECK(exchange(b, v, i, NULL, &status) == expected && status == OK && expected >= v->min && expected <= v->max);
        }
    }
}

static uint64_t drive_on(block *b, vehicle car, int cycles)
{
    uint64_t hash = 0;
    while (cycles-- > 0) drive(b, &car), hash = 31 * hash + hash_outputs(b, "");
    return hash;
}

static void saved_states(const fmu *f)
{
    block b, other;
    void *new_born = NULL, *middle = NULL;
    instantiate(&b, f);
    check_start_values(&b);
    CHECK(call_on_state(&b, "Get", &new_born) == OK);
    set_street(&b);
    initialize(&b);
    vehicle car = {.speed = 10};
    for (int i = 0; i < 20; i++) drive(&b, &car);
    double time = b.time;
    uint64_t outputs = hash_outputs(&b, "");
    CHECK(call_on_state(&b, "Get", &middle) == OK);
    uint64_t future = drive_on(&b, car, 20);

    /* The same future follows, also after the instance has been reset and has had a planner of another size. */
    for (int reset = 0; reset < 2; reset++) {
        if (reset) {
            CHECK(call(&b, "Reset") == OK);
            check_start_values(&b);
            set(&b, "config.max_obstacles", 5);
            initialize(&b);
            CHECK(step(&b, STEP) == OK);
        }
        CHECK(call_on_state(&b, "Set", middle) == OK && get(&b, "time") == time && hash_outputs(&b, "") == outputs);
        b.time = time;
        CHECK(drive_on(&b, car, 20) == future);
    }

    /* That future depends on what the planner remembers: a new one that is given the same inputs differs. */
    instantiate(&other, f);
    set_street(&other);
    CHECK(enter_initialization(&other, time, 1e6) == OK && call(&other, "ExitInitializationMode") == OK);
    CHECK(drive_on(&other, car, 20) != future);
    EXPECT(&other, call_on_state(&other, "Set", middle), ERROR, "one that this instance has saved");
    EXPECT(&other, call_on_state(&other, "Free", &middle), ERROR, "one that this instance has saved");
    free_block(&other);

    /* A state can be overwritten, also by a larger one. */
    void *same = middle;
    outputs = hash_outputs(&b, "");
    CHECK(call_on_state(&b, "Get", &middle) == OK && middle == same);
    CHECK(call_on_state(&b, "Set", new_born) == OK);
    check_start_values(&b);
    EXPECT(&b, step(&b, STEP), ERROR, "not allowed");
    CHECK(call_on_state(&b, "Set", middle) == OK && call_on_state(&b, "Get", &new_born) == OK);
    CHECK(call_on_state(&b, "Free", &middle) == OK && !middle && call_on_state(&b, "Free", &middle) == OK);
    EXPECT(&b, call_on_state(&b, "Set", same), ERROR, "not yet freed");
    CHECK(call(&b, "Reset") == OK && call_on_state(&b, "Set", new_born) == OK && hash_outputs(&b, "") == outputs);
    CHECK(step(&b, STEP) == OK);
    free_block(&b);
}

/* With steps of 1 ms and a period of 0.1 s, every hundredth step plans, and the command follows the trajectory in between. */
static void cycle_period(const fmu *f)
{
    block b;
    instantiate(&b, f);
    set(&b, "cycle_period", 0.1);
    initialize(&b);
    for (int i = 0; i < 500; i++) {
        CHECK(step(&b, 0.001) == OK && fabs(get(&b, "trajectory.time[1]") - i / 100 * 0.1) < 1e-9);
        double reached = get(&b, "trajectory.acceleration[2]");
        CHECK(reached > 0 && fabs(get(&b, "command.acceleration") - reached * (i % 100 + 1) / 100) < 1e-9);
    }
    free_block(&b);
}

static size_t bytes_in_use(void) { return mallinfo2().uordblks + mallinfo2().hblkhd; }

/* The thread that has used the FMU unloads it, and then ends. */
static void *use_and_unload(void *folder)
{
    fmu *f = load_fmu(folder);
    cycle_period(f);

    /* One state is left for the instance to free. A planner or a state that leaked would be megabytes. */
    size_t before = bytes_in_use();
    saved_states(f);
    CHECK(bytes_in_use() < before + 50000);
    CHECK(dlclose(f->binary) == 0);
    return NULL;
}

int main(int argc, char **argv)
{
    for (int i = 1; i < argc; i++) {
        pthread_t thread;
        CHECK(pthread_create(&thread, NULL, use_and_unload, argv[i]) == 0 && pthread_join(thread, NULL) == 0);
    }
    return argc < 2;
}
