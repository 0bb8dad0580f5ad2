/* A vehicle that follows its own plans along a winding road, among seeded traffic of every kind. Only arithmetic is used,
 * so that the inputs have the same bits on every processor. */
#ifndef TRAFFIC_H
#define TRAFFIC_H

#include "check.h"

enum { PATH_POINTS = 40, CARS = 6, CAR_STATES = 9, CAPACITY = 128, CYCLES_PER_DRIVE = 100 };

typedef struct traffic {
    uint64_t random;
    long cycle;
    double start[CARS], speed[CARS], lane[CARS];
    rtp_state ego;
    rtp_path_point path[PATH_POINTS];
    rtp_predicted_state states[CARS][CAR_STATES];
    rtp_point corners[3];
    rtp_occupancy works;
    rtp_obstacle obstacles[CARS + 1];
    rtp_stop_line light;
    rtp_side_rule rule;
    rtp_goal goal;
    rtp_situation situation;
    rtp_state trajectory[CAPACITY];
    rtp_result result;
} traffic;

static inline double uniform(traffic *t, double least, double most)
{
    t->random = t->random * 6364136223846793005u + 1442695040888963407u;
    return least + (most - least) * (double)(t->random >> 11) * 0x1p-53;
}

static inline double centre_line(double x) { return x * (x - 200) * (x - 400) * 1e-6; }

static inline void predict(traffic *t)
{
    for (int car = 0; car < CARS; car++) {
        for (int i = 0; i < CAR_STATES; i++) {
            double time = t->ego.time + i, x = t->start[car] + t->speed[car] * time, variance = car == 1 ? 0.01 * i : 0;
            t->states[car][i] = (rtp_predicted_state){
                sizeof(rtp_predicted_state), time, x, centre_line(x) + t->lane[car], 0, variance, variance, 0};
        }
    }
}

/* Lays out a new drive. The first car is parked, at times too near to avoid; the last two come the other way.
 * The line is of another kind in each drive. */
static inline void start_drive(traffic *t)
{
    const rtp_obstacle_type types[CARS] = {RTP_TYPE_PARKED,  RTP_TYPE_VEHICLE, RTP_TYPE_CYCLIST,
                                           RTP_TYPE_UNKNOWN, RTP_TYPE_VEHICLE, RTP_TYPE_VEHICLE};
    const uint32_t marks[CARS] = {0, 0, RTP_MARK_VOUCHED, 0, RTP_MARK_PRIORITY, RTP_MARK_PRIORITY | RTP_MARK_VOUCHED};
    t->ego = (rtp_state){sizeof t->ego, .heading = 0.08, .speed = uniform(t, 0, 15)};
    for (int i = 0; i < PATH_POINTS; i++) {
        double x = 10.0 * (i - 1);
        t->path[i] = (rtp_path_point){sizeof *t->path,  x, centre_line(x), .left = 5.25, .right = 1.75, .oncoming_left = 3.5,
                                      .speed_limit = 14};
    }
    for (int car = 0; car < CARS; car++) {
        bool parked = car == 0, oncoming = car >= CARS - 2;
        t->start[car] = 40.0 * car + uniform(t, 8, 40);
        t->speed[car] = parked ? 0 : (oncoming ? -1 : 1) * uniform(t, 4, 12);
        t->lane[car] = oncoming ? 3.5 : 0;
        t->obstacles[car] = (rtp_obstacle){sizeof(rtp_obstacle), car + 1, parked ? RTP_OBSTACLE_FIXED : RTP_OBSTACLE_MOVING,
                                           4.5, 1.8, .states = t->states[car], .state_count = parked ? 1 : CAR_STATES,
                                           .type = types[car], .marks = marks[car]};
    }
    for (int i = 0; i < 3; i++) t->corners[i] = (rtp_point){sizeof(rtp_point), 90.0 + 3 * i, centre_line(93) - (i == 1 ? 1 : 3)};
    t->works = (rtp_occupancy){sizeof t->works, 0, 1000, t->corners, 3};
    t->obstacles[CARS] =
        (rtp_obstacle){sizeof(rtp_obstacle), 20, RTP_OBSTACLE_OCCUPANCY, .occupancies = &t->works, .occupancy_count = 1};
    t->light = (rtp_stop_line){sizeof t->light, 30, 80, 2, .until = uniform(t, 3, 9), .end_distance = 95,
                               .kind = (rtp_stop_line_kind)(t->cycle / CYCLES_PER_DRIVE % 4)};
    t->rule = (rtp_side_rule){sizeof t->rule, 2, RTP_SIDE_RIGHT, RTP_RULE_FORBID};
    t->goal = (rtp_goal){sizeof t->goal, RTP_GOAL_PART_PLACE, 120, 160, .min_offset = -1, .max_offset = 1};
    t->situation = (rtp_situation){
        sizeof t->situation, &t->ego, t->path, PATH_POINTS, t->obstacles, CARS + 1, &t->light, 1, &t->rule, 1, .goal = &t->goal};
    t->trajectory[0].size = sizeof *t->trajectory;
    t->result.size = sizeof t->result;
    predict(t);
}

static inline rtp_error plan(rtp_planner *planner, traffic *t)
{
    return rtp_plan(planner, &t->situation, t->trajectory, CAPACITY, &t->result);
}

/* Plans one cycle and moves on to the next. */
static inline void drive_cycle(rtp_planner *planner, traffic *t)
{
    if (t->cycle++ % CYCLES_PER_DRIVE == 0) {
        start_drive(t);
        ACCEPTED(rtp_reset(planner));
    }
    t->situation.alternatives = t->cycle % 10 == 0 ? 2 : 0;
    ACCEPTED(plan(planner, t));
    t->ego = t->trajectory[1];
    predict(t);
}

/* Folds the bits of the last trajectory into an FNV-1a hash. */
static inline uint64_t hash_trajectory(uint64_t hash, const traffic *t)
{
    const unsigned char *bytes = (const unsigned char *)t->trajectory;
    for (size_t i = 0; i < (size_t)t->result.count * sizeof *t->trajectory; i++) hash = (hash ^ bytes[i]) * 1099511628211u;
    return hash;
}

static inline rtp_planner *create_planner(rtp_config config)
{
    rtp_planner *planner;
    size_t size = rtp_memory_size(&config);
    ACCEPTED(rtp_create(&config, malloc(size), size, &planner));
    return planner;
}

#endif
