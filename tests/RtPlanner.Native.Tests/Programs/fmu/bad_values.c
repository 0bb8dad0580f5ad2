/* Gives every input and parameter of the description each bad value that it can have. */
#define _GNU_SOURCE
#include <fenv.h>

#include "rig.h"

static size_t bad_values_of(const variable *v, double values[5])
{
    size_t count = 0;
    if (is_real(v)) values[count++] = NAN, values[count++] = -INFINITY;
    if (is_real(v) && !strstr(v->name, ".until")) values[count++] = INFINITY;
    if (isfinite(v->min)) values[count++] = v->min - 1;
    if (isfinite(v->max) && (v->max < INT32_MAX || strcmp(v->type, "Integer"))) values[count++] = v->max + 1;
    return count;
}

/* The step has the importer's floating-point traps on, where the processor has them, and another rounding. */
static int step_in_another_mode(block *b)
{
    double time = b->time;
    fenv_t usual;
    fegetenv(&usual);
    feclearexcept(FE_ALL_EXCEPT);
    fesetround(FE_UPWARD);
    feenableexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW);
    int traps = fegetexcept();
    bool flag;
    int status = version_of(b) == 2 ? FUNCTION(b, "DoStep", double, double, int)(b->instance, time, STEP, 0)
                                    : FUNCTION(b, "DoStep", double, double, bool, bool *, bool *, bool *, double *)(
                                          b->instance, time, STEP, false, &flag, &flag, &flag, &b->time);
    CHECK(fegetround() == FE_UPWARD && fegetexcept() == traps);
    fesetenv(&usual);
    b->time = time + STEP;
    return status;
}

/* After a bad step, a block must equal one that did not plan in that step for another reason. */
static void reject(block *b, block *twin, const char *bad_name, double value, const char *words)
{
    char name[96];
    snprintf(name, sizeof name, "%s", bad_name);
    uint64_t trajectory = hash_outputs(b, "trajectory."), result = hash_outputs(b, "result.");
    double good = get(b, name);
    set(b, name, value);
    EXPECT(b, step_in_another_mode(b), WARNING, words ? words : name);
    CHECK(hash_outputs(b, "trajectory.") == trajectory && hash_outputs(b, "result.") == result);
    CHECK(get(b, "rejected_cycles") == 1 && strstr(get_text(b, "rejection"), words ? words : name));
    set(twin, "objects.count", -1);
    CHECK(step(twin, STEP) == WARNING);

    set(b, name, good);
    set(twin, "objects.count", ROAD_USERS);
    CHECK(step_in_another_mode(b) == OK && step(twin, STEP) == OK);
    CHECK(hash_outputs(b, "") == hash_outputs(twin, "") && get(b, "rejected_cycles") == 0 && !*get_text(b, "rejection"));
}

static void bad_inputs(const fmu *f)
{
    block b, twin;
    vehicle car = start_drive(&b, f), other = start_drive(&twin, f);
    drive(&b, &car), drive(&twin, &other);
    int cases = 0;
    for (const variable *v = f->description.variables; v < f->description.variables + f->description.count; v++) {
        /* Of an array, the last element in use. */
        size_t last = strncmp(v->name, "stop_lines", strlen("stop_lines")) ? 2 : COUNT(lines) - 1;
        const char *bracket = strchr(v->name, '[');
        if (strcmp(v->causality, "input") || (bracket && (size_t)atoi(bracket + 1) != last + 1)) continue;
        double values[5];
        for (size_t k = bad_values_of(v, values); k-- > 0; cases++)
            reject(&b, &twin, v->length > 1 ? at(v->name, last) : v->name, values[k], NULL);
    }
    CHECK(cases > 80);

    /* The library finds these, and its message must still name the variable. */
    reject(&b, &twin, "ego.speed", 500, "ego.speed is 500, but must be from");
    reject(&b, &twin, "desired_speed", 500, "desired_speed is 500, but");
    reject(&b, &twin, "friction", 0.04, "friction is 0.04, but must be from 0.05 to 2");
    reject(&b, &twin, "path.right[2]", -9, "path.right[2] is -9, but must be at least -5.25");
    reject(&b, &twin, "objects.y[3]", 1e9, "objects.y[3] is 1000000000, but");
    reject(&b, &twin, "objects.width[1]", 1e5, "objects.width[1] is 100000, but");
    reject(&b, &twin, "stop_lines.until[1]", 0, "stop_lines.until[1] is 0, but must be from 1");
    reject(&b, &twin, "stop_lines.end_distance[2]", 140, "stop_lines.end_distance[2] is 140, but must be from 141");
    reject(&b, &twin, "objects.count", 65, "objects.count is 65, but must be from 0 to 64");
    reject(&b, &twin, "gradient", 8, "gradient is 8, but must be from -0.4 to 0.4");
    reject(&b, &twin, "following_time", 11, "following_time is 11, but must be from 0 to 10");
    reject(&b, &twin, "ego.x", NAN, "ego.x is NaN, but must be a number");

    /* Elements that are not in use may hold anything. */
    set(&b, "objects.x[4]", NAN), set(&b, "path.y[4]", NAN), set(&b, "stop_lines.id[3]", -1);
    CHECK(step(&b, STEP) == OK);
    free_block(&b), free_block(&twin);
}

static void lasting_bad_input(const fmu *f)
{
    block b;
    vehicle car = start_drive(&b, f);
    drive(&b, &car);
    set(&b, "ego.x", NAN);
    size_t count = (size_t)get(&b, "trajectory.count");
    for (size_t i = 2; i + 1 < count; i++) {
        CHECK(step(&b, STEP) == WARNING && get(&b, "rejected_cycles") == (double)i - 1);
        CHECK(fabs(get(&b, "command.acceleration") - get(&b, at("trajectory.acceleration", i))) < 1e-9);
        double curvature = tan(get(&b, "command.steering_angle")) / get(&b, "config.wheelbase");
        CHECK(fabs(curvature - get(&b, at("trajectory.curvature", i))) < 1e-9);
    }

    /* When the trajectory has run out, the command brakes, and does not drive a vehicle at rest backwards. */
    CHECK(step(&b, 1) == WARNING && get(&b, "command.acceleration") == -get(&b, "config.comfort_braking"));
    set(&b, "ego.speed", 0);
    CHECK(step(&b, 1) == WARNING && get(&b, "command.acceleration") == 0);
    free_block(&b);
}

static void bad_parameters(const fmu *f)
{
    block b;
    instantiate(&b, f);
    CHECK(enter_initialization(&b, 0, 1) == OK);
    for (const variable *v = f->description.variables; v < f->description.variables + f->description.count; v++) {
        if (strcmp(v->causality, "parameter")) continue;
        double values[5], good = get(&b, v->name);
        for (size_t k = bad_values_of(v, values); k-- > 0;) {
            set(&b, v->name, values[k]);
            EXPECT(&b, call(&b, "ExitInitializationMode"), ERROR, v->name);
        }
        set(&b, v->name, good);
    }

    set(&b, "config.comfort_braking", 19);
    EXPECT(&b, call(&b, "ExitInitializationMode"), ERROR, "config.comfort_braking is 19, but must be from");
    set(&b, "config.comfort_braking", 3);
    set(&b, "config.output_step", 0.01);
    EXPECT(&b, call(&b, "ExitInitializationMode"), ERROR, "config.output_step is 0.01 s, which gives a trajectory of");
    set(&b, "config.output_step", 0.1);
    set(&b, "config.max_obstacles", 1);
    set(&b, "objects.count", 2);
    CHECK(call(&b, "ExitInitializationMode") == OK);
    EXPECT(&b, step(&b, STEP), WARNING, "objects.count is 2, but config.max_obstacles is 1");
    CHECK(get(&b, "trajectory.count") == 0 && get(&b, "result.outcome") == RTP_OUTCOME_EMERGENCY);
    free_block(&b);
}

int main(int argc, char **argv)
{
    for (int i = 1; i < argc; i++) {
        const fmu *f = load_fmu(argv[i]);
        bad_inputs(f), lasting_bad_input(f), bad_parameters(f);
    }
    return argc < 2;
}
