/* Every wrong call gets an error that names the field and the limit, changes nothing, and allocates nothing. */
#include <math.h>

#include "traffic.h"

static traffic t, before;
static rtp_planner *planner;

static void creation(void)
{
    static char memory[8 << 20];
    rtp_config config = rtp_default_config();
    rtp_planner *other = planner;
    size_t size = rtp_memory_size(&config);
    CHECK(size > 0 && size <= 8000000);

    REJECTED(rtp_create(NULL, memory, size, &other), RTP_ERROR_NULL_POINTER, "config is null");
    CHECK(other == NULL && rtp_memory_size(NULL) == 0);
    REJECTED(rtp_create(&config, NULL, size, &other), RTP_ERROR_NULL_POINTER, "memory is null");
    REJECTED(rtp_create(&config, memory, size, NULL), RTP_ERROR_NULL_POINTER, "planner is null");
    REJECTED(rtp_create(&config, memory, size - 1, &other), RTP_ERROR_TOO_LITTLE_MEMORY, "needs at least");
    REJECTED(rtp_create(&config, memory, (size_t)-5, &other), RTP_ERROR_TOO_LITTLE_MEMORY, "memory is -5 bytes");
    config.steps = -3;
    REJECTED(rtp_create(&config, memory, size, &other), RTP_ERROR_INVALID_VALUE, "config.steps is -3, but must be from");
    CHECK(rtp_memory_size(&config) == 0);
    config = rtp_default_config();
    config.lead_braking = 0;
    REJECTED(rtp_create(&config, memory, size, &other), RTP_ERROR_INVALID_VALUE, "config.lead_braking is 0, but must be from");
    config.size = 0;
    REJECTED(rtp_create(&config, memory, size, &other), RTP_ERROR_INVALID_VALUE, "size in config is 0");
    config.size = sizeof config + 8;
    REJECTED(rtp_create(&config, memory, size, &other), RTP_ERROR_UNSUPPORTED, "the header is newer than the library");

    config = rtp_default_config();
    ACCEPTED(rtp_create(&config, memory + 3, size, &other));
    ACCEPTED(rtp_reset(other));
    rtp_destroy(other);
    rtp_destroy(NULL);
    REJECTED(plan(other, &t), RTP_ERROR_NULL_POINTER, "planner is destroyed");
    REJECTED(rtp_reset((rtp_planner *)&t), RTP_ERROR_NULL_POINTER, "not a handle");
    REJECTED(plan(NULL, &t), RTP_ERROR_NULL_POINTER, "planner is null");
    CHECK(rtp_trajectory_capacity(other) == 0);
}

/* Spoils one field of the situation, and puts it back after the call. */
#define SPOIL(change, code, words)                                       \
    do {                                                                 \
        t.change;                                                        \
        REJECTED(plan(planner, &t), RTP_ERROR_##code, words);            \
        CHECK(!memcmp(t.trajectory, before.trajectory, sizeof t.trajectory)); \
        t = before;                                                      \
    } while (0)

static void pointers_and_counts(void)
{
    static rtp_obstacle crowd[257] = {{.size = sizeof *crowd}};
    size_t count;
    REJECTED(rtp_plan(planner, NULL, t.trajectory, CAPACITY, &t.result), RTP_ERROR_NULL_POINTER, "situation is null");
    REJECTED(rtp_plan(planner, &t.situation, NULL, CAPACITY, &t.result), RTP_ERROR_NULL_POINTER, "trajectory is null");
    REJECTED(rtp_plan(planner, &t.situation, t.trajectory, 3, &t.result), RTP_ERROR_TOO_LITTLE_MEMORY,
             "trajectory has room for 3, but needs");
    REJECTED(rtp_plan(planner, &t.situation, t.trajectory, CAPACITY, NULL), RTP_ERROR_NULL_POINTER, "result is null");
    REJECTED(rtp_get_maneuver(planner, NULL, 0, NULL), RTP_ERROR_NULL_POINTER, "count is null");
    REJECTED(rtp_get_conflict(planner, NULL, 4, &count), RTP_ERROR_NULL_POINTER, "ids is null");
    REJECTED(rtp_get_reason(planner, NULL, 0), RTP_ERROR_TOO_LITTLE_MEMORY, "text has room for 0");

    SPOIL(result.size = 0, INVALID_VALUE, "size in result is 0");
    SPOIL(situation.ego = NULL, NULL_POINTER, "ego is null");
    SPOIL(situation.path = NULL, NULL_POINTER, "path is null, but has a length of 40");
    SPOIL(situation.path_count = (size_t)-1, INVALID_VALUE, "path has a length of -1");
    SPOIL(situation.path_count = 2049, OVER_CAPACITY, "path has 2049 entries, but max_path_points is 2048");
    SPOIL(situation.stop_line_count = 17, OVER_CAPACITY, "stop_lines has 17 entries, but max_rules is 16");
    t.situation.obstacles = crowd;
    SPOIL(situation.obstacle_count = 257, OVER_CAPACITY, "obstacles has 257 entries, but max_obstacles is 256");
    SPOIL(obstacles[3].states = NULL, NULL_POINTER, "obstacles[3].states is null");
    SPOIL(obstacles[3].state_count = 16384, OVER_CAPACITY, "obstacles[3].states brings the total to 16403, but max_states is 16384");
    SPOIL(states[2][0].size = 13, INVALID_VALUE, "size in obstacles[2].states is 13");
    SPOIL(works.vertices = NULL, NULL_POINTER, "the vertices of obstacles[6].occupancies[0] is null");
}

static void values(void)
{
    SPOIL(ego.speed = NAN, INVALID_VALUE, "ego.speed is NaN");
    SPOIL(path[7].x = INFINITY, INVALID_VALUE, "path[7].x is infinity");
    SPOIL(path[7].speed_limit = -1, INVALID_VALUE, "path[7].speed_limit is -1");
    SPOIL(situation.path_count = 1, INVALID_VALUE, "path");
    SPOIL(states[3][7].time = 1, INVALID_VALUE, "obstacles[3].states[7].time is 1");
    SPOIL(states[1][2].covariance_xy = 5, INVALID_VALUE, "obstacles[1].states[2]");
    SPOIL(obstacles[2].width = -2, INVALID_VALUE, "obstacles[2].width is -2");
    SPOIL(obstacles[2].kind = (rtp_obstacle_kind)9, INVALID_VALUE, "obstacles[2].kind is 9");
    SPOIL(obstacles[2].type = (rtp_obstacle_type)5, INVALID_VALUE, "obstacles[2].type is 5, but must be from 0 to 4");
    SPOIL(obstacles[6].type = (rtp_obstacle_type)-1, INVALID_VALUE, "obstacles[6].type is -1");
    SPOIL(obstacles[2].marks = 4, INVALID_VALUE, "obstacles[2].marks is 4, but must be from 0 to 3");
    SPOIL(obstacles[2].marks = 1u << 31, INVALID_VALUE, "obstacles[2].marks is");
    SPOIL(light.kind = (rtp_stop_line_kind)4, INVALID_VALUE, "stop_lines[0].kind is 4, but must be from 0 to 3");
    t.light.kind = RTP_LINE_KEEP_CLEAR;
    SPOIL(light.end_distance = 79, INVALID_VALUE, "stop_lines[0].end_distance is 79, but must be from 80");
    t.light.kind = RTP_LINE_KEEP_CLEAR;
    SPOIL(light.end_distance = NAN, INVALID_VALUE, "stop_lines[0].end_distance is NaN");
    SPOIL(corners[1].y = NAN, INVALID_VALUE, "NaN");
    SPOIL(light.distance = NAN, INVALID_VALUE, "stop_lines[0].distance is NaN");
    SPOIL(rule.side = (rtp_side)-1, INVALID_VALUE, "side_rules[0].side is -1");
    SPOIL(goal.max_distance = NAN, INVALID_VALUE, "goal.max_distance is NaN");
    SPOIL(situation.alternatives = -1, INVALID_VALUE, "alternatives is -1");
    SPOIL(situation.friction = 0.04, INVALID_VALUE, "friction is 0.04, but must be from 0.05 to 2");
    SPOIL(situation.friction = 2.5, INVALID_VALUE, "friction is 2.5, but must be from 0.05 to 2");
    SPOIL(situation.friction = NAN, INVALID_VALUE, "friction is NaN");
    SPOIL(situation.gradient = -0.5, INVALID_VALUE, "gradient is -0.5, but must be from -0.4 to 0.4");
    SPOIL(situation.gradient = 8, INVALID_VALUE, "gradient is 8, but must be from -0.4 to 0.4");
    SPOIL(situation.gradient = NAN, INVALID_VALUE, "gradient is NaN");
    SPOIL(situation.following_time = -1, INVALID_VALUE, "following_time is -1, but must be from 0 to 10");
    SPOIL(situation.following_time = 11, INVALID_VALUE, "following_time is 11, but must be from 0 to 10");
    SPOIL(situation.following_time = NAN, INVALID_VALUE, "following_time is NaN");
}

static void recording(void)
{
    char small[64];
    size_t written;
    REJECTED(rtp_record_start(planner, small, sizeof small, &written), RTP_ERROR_TOO_LITTLE_MEMORY,
             "buffer is 64 bytes, but this record needs");
    REJECTED(rtp_record_cycle(planner, small, sizeof small, &written), RTP_ERROR_INVALID_VALUE,
             "its last rtp_plan must have succeeded");
    REJECTED(rtp_record_cycle(planner, small, sizeof small, NULL), RTP_ERROR_NULL_POINTER, "written is null");
}

/* The self-test is a check that can fail: here the thread rounds the wrong way. */
static void self_test(void)
{
    static char memory[8 << 20];
    REJECTED(rtp_self_test(memory, 100), RTP_ERROR_TOO_LITTLE_MEMORY, "memory is 100 bytes");
    rtp_config config = rtp_default_config();
    ACCEPTED(rtp_self_test(memory, rtp_memory_size(&config)));
}

int main(void)
{
    static traffic undisturbed;
    rtp_runtime_counters start = {.size = sizeof start}, end = start;
    ACCEPTED(rtp_read_runtime_counters(&start));
    planner = create_planner(rtp_default_config());
    drive_cycle(planner, &t);
    before = t;

    creation();
    pointers_and_counts();
    values();
    recording();
    self_test();

    rtp_planner *spared = create_planner(rtp_default_config());
    drive_cycle(spared, &undisturbed);
    drive_cycle(spared, &undisturbed);
    drive_cycle(planner, &t);
    CHECK(hash_trajectory(0, &t) == hash_trajectory(0, &undisturbed));
    ACCEPTED(rtp_read_runtime_counters(&end));
    CHECK(end.allocated_bytes == start.allocated_bytes && end.collections == 0);
    return 0;
}
