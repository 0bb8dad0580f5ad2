/* A closed loop that uses every input and output of release 0.1.0, and zeros in those of 0.2.0. It prints all that it is
 * told, and saves its first cycles as a log if it is given a path. Its structs lie in memory that is filled with FILL first. */
#include "check.h"

#ifndef FILL
#define FILL 0
#endif

enum { CYCLES = 160, LOGGED_CYCLES = 4, OBSTACLES = 4, STATES = 9, ROOM = 128, GUARD = 64 };

static char memory[8 << 20];

/* An array with a guard after it. */
static void *take(size_t bytes) { return memset(malloc(bytes + GUARD), FILL, bytes + GUARD); }

#define TAKE(type, name, count)                                 \
    type *name = take((count) * sizeof *name);                  \
    for (int i = 0; i < (count); i++) name[i].size = sizeof *name

static bool guarded(const void *end)
{
    for (int i = 0; i < GUARD; i++)
        if (((const unsigned char *)end)[i] != FILL) return false;
    return true;
}

static void set_state(rtp_predicted_state *s, double time, double x, double y, double variance)
{
    s->time = time, s->x = x, s->y = y, s->heading = 0.01;
    s->variance_x = 2 * variance, s->variance_y = variance, s->covariance_xy = variance / 2;
}

static void set_obstacle(rtp_obstacle *o, int id, rtp_obstacle_kind kind, double probability, rtp_predicted_state *states, int n)
{
    o->id = id, o->kind = kind, o->length = 4.5, o->width = 1.8, o->probability = probability;
    o->states = states, o->state_count = (size_t)n, o->occupancies = NULL, o->occupancy_count = 0;
}

static void print_answer(const rtp_planner *planner, const rtp_state *trajectory, const rtp_result *r)
{
    static rtp_encounter encounters[ROOM] = {{.size = sizeof *encounters}};
    static rtp_alternative alternatives[RTP_MAX_ALTERNATIVES] = {{.size = sizeof *alternatives}};
    char reason[512];
    size_t count;
    printf("%d %d %d %d %a %a %lld\n", r->outcome, r->level, r->goal, r->threat, r->cost, r->clearance, (long long)r->work);
    for (int i = 0; i < r->count; i += 10) printf(" %a %a %a", trajectory[i].x, trajectory[i].y, trajectory[i].speed);
    ACCEPTED(rtp_get_maneuver(planner, encounters, ROOM, &count));
    for (size_t i = 0; i < count; i++) printf(" %d %d %a", encounters[i].obstacle_id, encounters[i].side, encounters[i].until);
    ACCEPTED(rtp_get_alternatives(planner, alternatives, RTP_MAX_ALTERNATIVES, &count));
    for (size_t i = 0; i < count; i++) printf(" %d %a", alternatives[i].obstacle_id, alternatives[i].cost);
    ACCEPTED(rtp_get_reason(planner, reason, sizeof reason));
    printf("\n%s\n", reason);
}

static void save(FILE *log, const rtp_planner *planner, bool start)
{
    static char bytes[1 << 16];
    size_t count;
    ACCEPTED((start ? rtp_record_start : rtp_record_cycle)(planner, bytes, sizeof bytes, &count));
    CHECK(!log || fwrite(bytes, 1, count, log) == count);
}

int main(int count, char **words)
{
    TAKE(rtp_config, config, 1);
    rtp_planner *planner;
    ACCEPTED(rtp_fill_config(config));
    config->goal_weight = 1900;
    ACCEPTED(rtp_create(config, memory, sizeof memory, &planner));
    FILE *log = count > 1 ? fopen(words[1], "wb") : NULL;
    save(log, planner, true);

    TAKE(rtp_path_point, path, 3);
    for (int i = 0; i < 3; i++) {
        path[i].x = 200.0 * i - 10, path[i].y = 0, path[i].left = 5.25, path[i].right = 2;
        path[i].oncoming_left = 3.5, path[i].oncoming_right = 0.1, path[i].speed_limit = 14 + i;
    }
    TAKE(rtp_point, corners, 3);
    for (int i = 0; i < 3; i++) corners[i].x = 20.0 + 3 * i, corners[i].y = i == 1 ? -1.9 : -4;
    TAKE(rtp_occupancy, works, 2);
    for (int i = 0; i < 2; i++) {
        works[i].from = 3.0 * i, works[i].until = 3 + 97.0 * i;
        works[i].vertices = corners, works[i].vertex_count = 3;
    }

    /* A parked car, two futures of a car ahead, and road works. */
    TAKE(rtp_predicted_state, states, 1 + 2 * STATES);
    TAKE(rtp_obstacle, obstacles, OBSTACLES);
    set_state(states, 0, 45, -1.2, 0);
    set_obstacle(&obstacles[0], 7, RTP_OBSTACLE_FIXED, 0, states, 1);
    set_obstacle(&obstacles[1], 8, RTP_OBSTACLE_MOVING, 0.75, states + 1, STATES);
    set_obstacle(&obstacles[2], 8, RTP_OBSTACLE_MOVING, 0.25, states + 1 + STATES, STATES);
    set_obstacle(&obstacles[3], 9, RTP_OBSTACLE_OCCUPANCY, 1, NULL, 0);
    obstacles[3].occupancies = works, obstacles[3].occupancy_count = 2;

    /* The first light never concerns the ego, so it stops for the second only if the array's stride is right. */
    TAKE(rtp_stop_line, lights, 2);
    lights[0].id = 30, lights[0].distance = 350, lights[0].from = 1, lights[0].until = 5;
    lights[1].id = 31, lights[1].distance = 90, lights[1].from = 0, lights[1].until = 11;
#ifdef RTP_VERSION_MINOR
    for (int i = 0; i < OBSTACLES; i++) obstacles[i].type = RTP_TYPE_UNKNOWN, obstacles[i].marks = RTP_MARK_NONE;
    for (int i = 0; i < 2; i++) lights[i].kind = RTP_LINE_CLOSED, lights[i].end_distance = 0;
#endif
    TAKE(rtp_side_rule, rules, 2);
    for (int i = 0; i < 2; i++) rules[i].obstacle_id = 7 + i, rules[i].side = RTP_SIDE_RIGHT, rules[i].kind = RTP_RULE_FORBID;
    TAKE(rtp_goal, goal, 1);
    goal->parts = RTP_GOAL_PART_PLACE, goal->min_distance = 250, goal->max_distance = 300;
    goal->min_offset = -1, goal->max_offset = 1.5, goal->from = 20, goal->until = 60;
    goal->min_speed = 2, goal->max_speed = 12, goal->min_heading = -0.5, goal->max_heading = 0.25;

    TAKE(rtp_state, ego, 1);
    ego->time = ego->x = ego->y = ego->heading = ego->curvature = ego->acceleration = 0, ego->speed = 11;
    TAKE(rtp_situation, situation, 1);
    situation->ego = ego, situation->path = path, situation->path_count = 3, situation->goal = goal;
    situation->obstacles = obstacles, situation->obstacle_count = OBSTACLES;
    situation->stop_lines = lights, situation->stop_line_count = 2, situation->side_rules = rules, situation->side_rule_count = 2;
    situation->desired_speed = 12.5, situation->alternatives = 1;

    TAKE(rtp_state, trajectory, ROOM);
    TAKE(rtp_result, result, 1);
    const double line = path[0].x + lights[1].distance - (config->length - config->rear_overhang);
    for (int cycle = 0; cycle < CYCLES; cycle++) {
        for (int i = 0; i < 2 * STATES; i++) {
            double ahead = i % STATES, time = ego->time + ahead;
            set_state(&states[1 + i], time, 70 + 10 * time + (i < STATES ? 0 : ahead), 0, 0.01 * ahead);
        }
        ACCEPTED(rtp_plan(planner, situation, trajectory, ROOM, result));
        print_answer(planner, trajectory, result);
        if (cycle < LOGGED_CYCLES) save(log, planner, false);
        CHECK(result->size == sizeof *result && result->outcome != RTP_OUTCOME_EMERGENCY && result->threat == -1);
        *ego = trajectory[1];
        CHECK(ego->size == sizeof *ego && (ego->time >= lights[1].until || ego->x <= line));
    }

    CHECK(ego->x > line && guarded(config + 1) && guarded(result + 1) && guarded(trajectory + ROOM));
    return log && fclose(log);
}
