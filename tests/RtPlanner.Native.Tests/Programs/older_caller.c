/* A caller built with an older header, whose structs end early, gets the plan of one that spells the defaults out. */
#include "traffic.h"

typedef struct { size_t size; double x, y, left, right; } old_path_point;
typedef struct { size_t size; double time, x, y, heading; } old_predicted_state;
typedef struct { size_t size; double time, x, y; } old_state;

enum { UNTOUCHED = 0xA5 };

static bool untouched(const void *start, size_t from, size_t until)
{
    while (from < until && ((const unsigned char *)start)[from] == UNTOUCHED) from++;
    return from == until;
}

int main(void)
{
    static traffic t;
    start_drive(&t);
    old_path_point path[PATH_POINTS];
    for (int i = 0; i < PATH_POINTS; i++) {
        path[i] = (old_path_point){sizeof *path, t.path[i].x, t.path[i].y, t.path[i].left, t.path[i].right};
        t.path[i].oncoming_left = t.path[i].speed_limit = 0;
    }
    old_predicted_state states[CAR_STATES];
    for (int i = 0; i < CAR_STATES; i++)
        states[i] = (old_predicted_state){sizeof *states, t.states[2][i].time, t.states[2][i].x, t.states[2][i].y, 0};
    t.situation = (rtp_situation){sizeof t.situation, &t.ego, t.path, PATH_POINTS, .obstacles = t.obstacles, .obstacle_count = CARS};
    ACCEPTED(plan(create_planner(rtp_default_config()), &t));

    rtp_config config;
    memset(&config, UNTOUCHED, sizeof config);
    config.size = offsetof(rtp_config, length);
    ACCEPTED(rtp_fill_config(&config));
    CHECK(config.max_obstacles == 256 && untouched(&config, config.size, sizeof config));

    rtp_situation situation = t.situation;
    situation.size = offsetof(rtp_situation, stop_lines);
    memset(&situation.stop_lines, UNTOUCHED, sizeof situation - situation.size);
    situation.path = (const rtp_path_point *)path;
    t.obstacles[2].states = (const rtp_predicted_state *)states;

    old_state trajectory[CAPACITY];
    rtp_result result;
    memset(trajectory, UNTOUCHED, sizeof trajectory);
    memset(&result, UNTOUCHED, sizeof result);
    trajectory[0].size = sizeof *trajectory;
    result.size = offsetof(rtp_result, cost);
    ACCEPTED(rtp_plan(create_planner(config), &situation, (rtp_state *)trajectory, CAPACITY, &result));

    CHECK(result.count == t.result.count && result.count > 1 && result.outcome == t.result.outcome);
    for (int i = 0; i < result.count; i++)
        CHECK(trajectory[i].size == sizeof *trajectory && !memcmp(&trajectory[i].time, &t.trajectory[i].time, 3 * sizeof(double)));
    CHECK(untouched(&result, result.size, sizeof result));
    CHECK(untouched(trajectory, (size_t)result.count * sizeof *trajectory, sizeof trajectory));
    return 0;
}
