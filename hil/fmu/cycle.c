#include "cycle.h"

#include <math.h>

#include "library.h"
#include "variables.h"

static bool fits(values *all, const char *list, int32_t count, const char *setting, int32_t capacity)
{
    return count <= capacity || fail(all->rejection, "%s.count is %d, but config.%s is %d", list, count, setting, capacity);
}

static bool inputs_pass(values *all)
{
    return values_check(all, CAUSALITY_INPUT, all->rejection)
        && fits(all, "path", all->path_count, "max_path_points", all->config.max_path_points)
        && fits(all, "objects", all->object_count, "max_obstacles", all->config.max_obstacles)
        && fits(all, "stop_lines", all->stop_line_count, "max_rules", all->config.max_rules);
}

/* The library's message starts with a field of the header. This turns obstacles[2].states[0].x into the variable objects.x[3]. */
static void rename_field(const char *message, char renamed[MESSAGE_CAPACITY])
{
    const char *rest = message + strcspn(message, " "), *bracket = memchr(message, '[', (size_t)(rest - message));
    if (!bracket) {
        fail(renamed, "%s", strncmp(message, "ego.time ", strlen("ego.time ")) == 0 ? message + strlen("ego.") : message);
        return;
    }

    int index = 0;
    for (const char *digit = bracket + 1; *digit >= '0' && *digit <= '9'; digit++) index = 10 * index + (*digit - '0');
    const char *field = rest;
    while (field > bracket && field[-1] != ']') field--;
    bool is_object = strncmp(message, "obstacles[", strlen("obstacles[")) == 0;
    const char *list = is_object ? "objects" : message;
    fail(renamed, "%.*s%.*s[%d]%s", (int)strcspn(list, "["), list, (int)(rest - field), field, index + 1, rest);
}

static rtp_error_code plan(rtp_planner *planner, values *all, predictions *scratch)
{
    if (!inputs_pass(all)) return RTP_ERROR_INVALID_VALUE;

    all->ego.state.time = all->time;
    all->ego.state.curvature = tan(all->ego.steering_angle) / all->config.wheelbase;
    predict(all, scratch);
    rtp_situation situation = {
        .size = sizeof situation,
        .ego = &all->ego.state,
        .path = all->path,
        .path_count = (size_t)all->path_count,
        .obstacles = scratch->obstacles,
        .obstacle_count = (size_t)all->object_count,
        .stop_lines = all->stop_lines,
        .stop_line_count = (size_t)all->stop_line_count,
        .desired_speed = all->desired_speed,
        .friction = all->friction,
        .gradient = all->gradient,
        .following_time = all->following_time,
    };
    rtp_error error = library.plan(planner, &situation, all->trajectory, TRAJECTORY_CAPACITY, &all->result);
    if (error.code) rename_field(error.message, all->rejection);
    return error.code;
}

rtp_error_code cycle_plan(rtp_planner *planner, values *all, predictions *scratch)
{
    rtp_error_code code = plan(planner, all, scratch);
    if (code) {
        all->rejected_cycles += all->rejected_cycles < INT32_MAX;
        return code;
    }

    all->rejected_cycles = 0;
    all->rejection[0] = '\0';
    library.get_reason(planner, all->reason, sizeof all->reason);

    /* A block that reads the whole array must not find states of an older, longer trajectory. */
    for (int i = all->result.count; i > 0 && i < TRAJECTORY_CAPACITY; i++) all->trajectory[i] = all->trajectory[i - 1];
    return RTP_ERROR_NONE;
}

/* With no trajectory to follow, it holds the wheels and brakes to a halt. A speed that is NaN gets the full deceleration. */
static void brake(values *all, double duration)
{
    double speed = all->ego.state.speed;
    all->command.acceleration = speed <= 0 ? 0 : -fmin(all->config.comfort_braking, speed / duration);
}

void cycle_command(values *all, double duration)
{
    int next = 1;
    while (next < all->result.count && all->trajectory[next].time < all->time) next++;
    if (next >= all->result.count) {
        brake(all, duration);
        return;
    }

    const rtp_state *a = &all->trajectory[next - 1], *b = &all->trajectory[next];
    double share = fmax(0, (all->time - a->time) / (b->time - a->time));
    all->command.acceleration = a->acceleration + share * (b->acceleration - a->acceleration);
    all->command.steering_angle = atan(all->config.wheelbase * (a->curvature + share * (b->curvature - a->curvature)));
}
