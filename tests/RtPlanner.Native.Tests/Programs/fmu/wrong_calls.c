/* Calls in the wrong order and with wrong arguments. Each gets the error status and a message, and changes nothing. */
#define _GNU_SOURCE
#include "rig.h"

enum { INSTANTIATED, INITIALIZING, STEPPING, TERMINATED, STATES };
enum { ENTER, EXIT, DO_STEP, TERMINATE, SET_PARAMETER, SET_INPUT, SET_OUTPUT, CALLS };

/* The standard's state machine: the state after each call, or -1 where the call is not allowed. */
static const int next_state[STATES][CALLS] = {
    [INSTANTIATED] = {INITIALIZING, -1, -1, -1, INSTANTIATED, INSTANTIATED, -1},
    [INITIALIZING] = {-1, STEPPING, -1, -1, INITIALIZING, INITIALIZING, -1},
    [STEPPING] = {-1, -1, STEPPING, TERMINATED, -1, STEPPING, -1},
    [TERMINATED] = {-1, -1, -1, -1, -1, -1, -1},
};

static int make_call(block *b, int which)
{
    switch (which) {
    case ENTER: return enter_initialization(b, b->time, 1e6);
    case EXIT: return call(b, "ExitInitializationMode");
    case DO_STEP: return step(b, STEP);
    case TERMINATE: return call(b, "Terminate");
    case SET_PARAMETER: return try_to_set(b, "config.clearance", 0.2);
    case SET_INPUT: return try_to_set(b, "ego.speed", 3);
    default: return try_to_set(b, "command.acceleration", 1);
    }
}

static void random_order(const fmu *f)
{
    block b;
    bool tried[STATES][CALLS] = {{false}};
    int state = INSTANTIATED;
    instantiate(&b, f);
    srand(1);
    for (int i = 0; i < 600; i++) {
        int which = rand() % (CALLS + 1);
        if (which == CALLS) {
            if (state != TERMINATED && rand() % 4) continue;
            CHECK(call(&b, "Reset") == OK && get(&b, "ego.speed") == 0 && get(&b, "trajectory.count") == 0);
            state = INSTANTIATED, b.time = 0;
            continue;
        }
        tried[state][which] = true;
        if (next_state[state][which] < 0) EXPECT(&b, make_call(&b, which), ERROR, "fmi");
        else CHECK(make_call(&b, which) == OK), state = next_state[state][which];
    }
    CHECK(!memchr(tried, false, sizeof tried));
    free_block(&b);
}

static void wrong_instantiation(const fmu *f)
{
    block b;
    try_to_instantiate(&b, f, "100%s #1#", true);
    CHECK(!b.instance && strstr(b.message, "the token is 100%s ##1##, but"));
    try_to_instantiate(&b, f, NULL, true);
    CHECK(!b.instance && strstr(b.message, "the token is null"));
    try_to_instantiate(&b, f, f->description.token, false);
    CHECK(!b.instance && strstr(b.message, "only co-simulation"));

    /* The null instance that the importer now holds. */
    for (int which = 0; which < CALLS; which++) CHECK(make_call(&b, which) == ERROR);
    CHECK(call(&b, "Reset") == ERROR && call_on_state(&b, "Get", &b.instance) == ERROR);
    CHECK(call_on_state(&b, "Set", &b) == ERROR && call_on_state(&b, "Free", &b.instance) == ERROR);
    free_block(&b);
}

static void wrong_times(const fmu *f)
{
    block b;
    instantiate(&b, f);
    EXPECT(&b, enter_initialization(&b, NAN, 1), ERROR, "startTime is");
    EXPECT(&b, enter_initialization(&b, 2, 1), ERROR, "stopTime is 1");
    CHECK(enter_initialization(&b, 5, 6) == OK && call(&b, "ExitInitializationMode") == OK);
    const double durations[] = {0, -1, NAN, INFINITY}, times[] = {0, 5.01, NAN};
    for (size_t i = 0; i < COUNT(durations); i++) EXPECT(&b, step(&b, durations[i]), ERROR, "communicationStepSize is");
    EXPECT(&b, step(&b, 1.01), ERROR, "stopTime is 6");
    for (size_t i = 0; i < COUNT(times); i++) b.time = times[i], EXPECT(&b, step(&b, STEP), ERROR, "the instance is at 5 s");
    b.time = 5;
    for (int i = 0; i < 10; i++) CHECK(step(&b, STEP) == OK);
    CHECK(fabs(get(&b, "time") - 6) < 1e-9);
    free_block(&b);
}

static void wrong_variables(const fmu *f)
{
    block b;
    instantiate(&b, f);
    double values[LONGEST_ARRAY] = {7, 7};
    const variable speed = *find_variable(&f->description, "ego.speed");
    const unsigned strangers[] = {speed.reference + 1, speed.reference + 9000000, 4000000000u, ~0u};
    for (size_t i = 0; i < COUNT(strangers); i++) {
        variable v = speed;
        v.reference = strangers[i];
        EXPECT(&b, transfer(&b, "Get", &v, values), ERROR, "no variable has it");

        /* The valid first reference of a refused call is not set either. FMI 2.0 ignores the last argument. */
        unsigned two[] = {speed.reference, strangers[i]};
        const char *name = version_of(&b) == 2 ? "SetReal" : "SetFloat64";
        EXPECT(&b, FUNCTION(&b, name, unsigned *, size_t, double *, size_t)(b.instance, two, 2, values, 2), ERROR, "no variable");
        CHECK(get(&b, "ego.speed") == 0);
    }
    variable v = speed;
    strcpy(v.type, "Boolean");
    EXPECT(&b, transfer(&b, "Set", &v, values), ERROR, "ego.speed is not of this function's type");
    EXPECT(&b, transfer(&b, "Get", &speed, NULL), ERROR, "null");
    if (version_of(&b) == 3) {
        v = *find_variable(&f->description, "trajectory.x");
        v.length = 1;
        EXPECT(&b, transfer(&b, "Get", &v, values), ERROR, "nValues is 1, but these variables have 256");
        strcpy(v.type, "Float32");
        EXPECT(&b, transfer(&b, "Get", &v, values), ERROR, "not of this function's type");
    }
    free_block(&b);
}

static void logging(const fmu *f)
{
    block b;
    instantiate(&b, f);
    int (*set_logging)(void *, int, size_t, const char **) = FUNCTION(&b, "SetDebugLogging", int, size_t, const char **);
    EXPECT(&b, set_logging(b.instance, 1, 1, (const char *[]){"logAll"}), ERROR, "a category is logAll");
    CHECK(set_logging(b.instance, 0, 0, NULL) == OK && step(&b, STEP) == ERROR && b.messages == 1);
    CHECK(set_logging(b.instance, 1, 1, (const char *[]){"logStatusError"}) == OK);
    EXPECT(&b, FUNCTION(&b, version_of(&b) == 2 ? "SerializedFMUstateSize" : "SerializedFMUStateSize", void *, size_t *)(
                   b.instance, NULL, NULL), ERROR, "does not offer");
    initialize(&b);
    set(&b, "ego.x", NAN);
    CHECK(step(&b, STEP) == WARNING && b.messages == 1);
    free_block(&b);
}

int main(int argc, char **argv)
{
    for (int i = 1; i < argc; i++) {
        const fmu *f = load_fmu(argv[i]);
        random_order(f), wrong_instantiation(f), wrong_times(f), wrong_variables(f), logging(f);
    }
    return argc < 2;
}
