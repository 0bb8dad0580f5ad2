/* RtPlanner: an on-road motion planner that finds the best maneuver, with a time margin, by a deadline.
 *
 * Units      Metres, seconds and radians, unless a name says otherwise.
 * Frames     The world frame is any right-handed plane frame; headings turn anticlockwise from x. In the Frenet frame,
 *            s runs along the path and r to its left. All times of a call are on one clock of the caller's choosing.
 * Ownership  A handle lives wholly in the memory that it was created in, which may have any alignment and must neither
 *            move nor be touched until the handle is destroyed. No other pointer is kept after a call returns. No call
 *            allocates, locks, or does I/O. The first call of a process, and of each thread, sets up the runtime, so
 *            make one before the cycles start.
 * Threading  One thread uses a handle at a time. Separate handles share nothing.
 * Structs    Each starts with its size. Set it to the struct's sizeof, in outputs too; zero is a sound default for the
 *            other fields of an input, except in configurations, which come from a default function. In an array only
 *            the first element's size is read, and is the stride. Later versions only append fields, and give defaults
 *            for those that a caller's shorter struct lacks, so a built program keeps working with a newer library.
 * Lists      An input list is a pointer and a count, and may be null when empty. An output list is a pointer, its
 *            capacity and a place for the count. The count is written even when the capacity is too small for it.
 * Errors     An rtp_error says that the call was wrong. Nothing else has changed then, and the next valid call works.
 *            How well a correct call went is an outcome, in its result.
 */
#ifndef RTPLANNER_H
#define RTPLANNER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#ifdef __cplusplus
extern "C" {
#endif

/* ---- The library ---------------------------------------------------------------------------------------------------- */

typedef enum rtp_error_code {
    RTP_ERROR_NONE = 0,              /* The call was correct. */
    RTP_ERROR_INVALID_VALUE = 1,     /* A value is not finite, is outside its limits, or is out of order. */
    RTP_ERROR_NULL_POINTER = 2,      /* A pointer is null, or a handle was never created or has been destroyed. */
    RTP_ERROR_TOO_LITTLE_MEMORY = 3, /* The memory or an output buffer is too small. */
    RTP_ERROR_OVER_CAPACITY = 4,     /* The input has more of something than the configuration allows. */
    RTP_ERROR_UNSUPPORTED = 5,       /* The processor is too old, or a struct is newer than the library. */
    RTP_ERROR_INTERNAL = 6           /* A fault of the library. Create the handle again before using it. */
} rtp_error_code;

/* Does not compile with -fshort-enums or for a 32-bit target, where the structs would differ from the library's. */
typedef char rtp_layout_check[sizeof(rtp_error_code) == 4 && sizeof(size_t) == 8 ? 1 : -1];

/* Returned by value, so this one struct never grows. */
typedef struct rtp_error {
    size_t size;
    rtp_error_code code; /* Zero when the call was correct. */
    char message[308];   /* ASCII with a closing zero: the field, its value and its limit. */
} rtp_error;

/* What the library's runtime has done with its own heap. Neither number moves in any call; read them to prove it. */
typedef struct rtp_runtime_counters {
    size_t size;
    int64_t allocated_bytes; /* By the calling thread, since it first called the library. */
    int64_t collections;     /* In the whole process. */
} rtp_runtime_counters;

/* The library's version, such as "1.2.3". */
const char *rtp_version(void);

rtp_error rtp_read_runtime_counters(rtp_runtime_counters *counters);

/* A side of an obstacle. */
typedef enum rtp_side { RTP_SIDE_FRONT = 0, RTP_SIDE_LEFT = 1, RTP_SIDE_BEHIND = 2, RTP_SIDE_RIGHT = 3 } rtp_side;

/* ---- Driving: the configuration ------------------------------------------------------------------------------------- */

/* All that is fixed when a planner is created. Start from rtp_default_config(); `rtplan config` prints its values. */
typedef struct rtp_config {
    size_t size;

    /* Capacities, which set the memory that a planner needs. */
    int32_t max_obstacles;   /* Entries in a situation; each possible future is one. */
    int32_t max_states;      /* Predicted states, and also occupancies, of all obstacles together. */
    int32_t max_vertices;    /* Of all occupancies together. */
    int32_t max_path_points;
    int32_t max_rules;       /* Stop lines, and also side rules. */

    /* The horizon and the budget. */
    int32_t steps;                /* The number of intervals of the plan. */
    double step;                  /* The length of an interval. */
    double output_step;           /* The time between the states of the trajectory. */
    int64_t work_limit;           /* Per cycle, in deterministic units of about 10 ns on a desktop core; 0 for none. */
    double deadline_microseconds; /* Wall-clock time per cycle; 0 for none. */

    /* The vehicle. Limits are positive numbers; these apply once comfort is given up. */
    double length, width;
    double rear_overhang; /* From the rear axle to the rear of the body. */
    double wheelbase;
    double max_steering, max_steering_rate; /* Of the front wheels. */
    double max_speed;
    double max_acceleration, max_braking, max_lateral_acceleration, max_jerk;
    double max_power; /* The greatest acceleration times speed. W/kg. */

    /* A nominal plan. */
    double comfort_acceleration, comfort_braking, comfort_lateral_acceleration, comfort_jerk;
    double max_slope;                          /* The greatest sideways speed as a share of the speed along the path. */
    double cruise_speed;                       /* Kept where there is neither a speed limit nor a desired speed. */
    double min_margin;                         /* The least time margin. */
    double clearance;                          /* The distance that the body always keeps from predictions. */
    double buffer, buffer_time;                /* Kept sideways where cheap: a further distance, plus a time at its speed. */
    double following_distance, following_time; /* Kept behind a vehicle where cheap, in the same way. */
    double free_probability;                   /* With which the space that it uses is free of each obstacle at each moment. */
    double max_prediction_age;                 /* A prediction that starts longer before the cycle is stale. */
    double switch_cost, switch_share;          /* A new maneuver must gain this cost plus this share of the current one's. */

    /* Costs per second of squared quantities. */
    double speed_weight, offset_weight;                                            /* Departure from the target speed and the path. */
    double acceleration_weight, jerk_weight;                                       /* Along the path. */
    double lateral_speed_weight, lateral_acceleration_weight, lateral_jerk_weight; /* Across it. */
    double buffer_weight, following_weight, oncoming_weight;                       /* Depth in a buffer, the gap, the other lane. */
    double goal_weight;                                                            /* Not per second: the distance of a miss. */
} rtp_config;

/* Writes the defaults into as much of the struct as config->size covers. For bindings; C has the function below. */
rtp_error rtp_fill_config(rtp_config *config);

/* A mid-size passenger car among up to 64 obstacles, with a work limit and no deadline. */
static inline rtp_config rtp_default_config(void)
{
    rtp_config config;
    memset(&config, 0, sizeof config);
    config.size = sizeof config;
    rtp_fill_config(&config);
    return config;
}

/* ---- Driving: the situation ----------------------------------------------------------------------------------------- */

/* The ego at one time, at the centre of its rear axle. */
typedef struct rtp_state {
    size_t size;
    double time;
    double x, y;
    double heading;   /* A trajectory continues from the ego's value and is never wrapped. */
    double curvature; /* tan(steering angle) / wheelbase, positive to the left. */
    double speed;     /* Along the heading. */
    double acceleration;
} rtp_state;

/* A point of the polyline along the centre of the preferred lane, with the road around it. Widths are linear in between. */
typedef struct rtp_path_point {
    size_t size;
    double x, y;
    double left, right;                   /* To the edges of the surface that the body may use, each positive on its side. */
    double oncoming_left, oncoming_right; /* How much of each, from the edge inwards, is used only at a cost. */
    double speed_limit;                   /* From this point to the next; 0 for none. */
} rtp_path_point;

/* Where an obstacle's centre is predicted to be at one time. */
typedef struct rtp_predicted_state {
    size_t size;
    double time; /* After that of the state before it. */
    double x, y;
    double heading;                               /* Need not be wrapped. */
    double variance_x, variance_y, covariance_xy; /* Of the position; all 0 when it is certain. */
} rtp_predicted_state;

/* A position in the world frame. */
typedef struct rtp_point {
    size_t size;
    double x, y;
} rtp_point;

/* A polygon that is occupied for a span of time. The planner avoids its convex hull. */
typedef struct rtp_occupancy {
    size_t size;
    double from, until; /* Both included; they may be equal. */
    const rtp_point *vertices;
    size_t vertex_count;
} rtp_occupancy;

typedef enum rtp_obstacle_kind {
    RTP_OBSTACLE_MOVING = 0,   /* A rectangle that moves straight from state to state, absent before the first and after the last. */
    RTP_OBSTACLE_FIXED = 1,    /* A rectangle that stays at its one state for all time. */
    RTP_OBSTACLE_OCCUPANCY = 2 /* Polygons, each for a span of time. */
} rtp_obstacle_kind;

/* One possible future of something to avoid. Entries with the same id are futures of the same obstacle. */
typedef struct rtp_obstacle {
    size_t size;
    int32_t id; /* The caller's name for it, which results use. Not negative. */
    rtp_obstacle_kind kind;
    double length, width;              /* Of the rectangle, which is centred on each state. */
    double probability;                /* Of this future; 0 counts as 1. */
    const rtp_predicted_state *states; /* Read for a rectangle. */
    size_t state_count;
    const rtp_occupancy *occupancies;  /* Read for RTP_OBSTACLE_OCCUPANCY. */
    size_t occupancy_count;
} rtp_obstacle;

/* A line across the road that the ego's front must not cross during a span of time, such as a red light. */
typedef struct rtp_stop_line {
    size_t size;
    int32_t id;         /* Results use it as they do an obstacle's. Not negative. */
    double distance;    /* Along the path from its first point. */
    double from, until; /* The end may be INFINITY. */
} rtp_stop_line;

typedef enum rtp_side_rule_kind {
    RTP_RULE_FORBID = 0, /* The plan never relies on that side to clear the obstacle. */
    RTP_RULE_REQUIRE = 1 /* Left or right: the plan draws level with it within the horizon, on that side. Behind or front: the
                            plan is there whenever the obstacle is in the preferred lane, or throughout if it never is. */
} rtp_side_rule_kind;

/* The caller's word on a side of one obstacle. Sides are taken along the path, whichever way the obstacle faces. */
typedef struct rtp_side_rule {
    size_t size;
    int32_t obstacle_id; /* A rule for one that is not in the situation has no effect. */
    rtp_side side;
    rtp_side_rule_kind kind;
} rtp_side_rule;

typedef enum rtp_goal_parts {
    RTP_GOAL_PART_NONE = 0,
    RTP_GOAL_PART_PLACE = 1, /* Distance and offset. */
    RTP_GOAL_PART_TIME = 2,
    RTP_GOAL_PART_SPEED = 4,
    RTP_GOAL_PART_HEADING = 8
} rtp_goal_parts;

/* Conditions that the centre of the body is to meet together, at some moment. */
typedef struct rtp_goal {
    size_t size;
    uint32_t parts;                    /* The rtp_goal_parts that count, or-ed together. */
    double min_distance, max_distance; /* Along the path from its first point. */
    double min_offset, max_offset;     /* To the left of the path. */
    double from, until;
    double min_speed, max_speed;
    double min_heading, max_heading;   /* Anticlockwise from the first to the second. */
} rtp_goal;

#define RTP_MAX_ALTERNATIVES 4

/* Everything that one cycle plans from. */
typedef struct rtp_situation {
    size_t size;
    const rtp_state *ego;       /* Its time is the time of the cycle. */
    const rtp_path_point *path; /* The route, with at least two distinct points. The road ends at the last. */
    size_t path_count;
    const rtp_obstacle *obstacles;
    size_t obstacle_count;
    const rtp_stop_line *stop_lines;
    size_t stop_line_count;
    const rtp_side_rule *side_rules;
    size_t side_rule_count;
    const rtp_goal *goal; /* Null for none. */
    double desired_speed; /* Kept where the road allows it; 0 for the speed limit, or without one the cruise speed. */
    int32_t alternatives; /* How many next best maneuvers to look for with the work that is left. */
} rtp_situation;

/* ---- Driving: the result -------------------------------------------------------------------------------------------- */

/* How well a cycle went. There is a trajectory with each of these. */
typedef enum rtp_outcome {
    RTP_OUTCOME_OPTIMAL = 0,  /* Every rule holds, and no maneuver is better by the switching gain. */
    RTP_OUTCOME_FEASIBLE = 1, /* Every rule holds, but the budget ended before the proof did. */
    RTP_OUTCOME_DEGRADED = 2, /* Something was given up; the level says what. */
    RTP_OUTCOME_EMERGENCY = 3 /* There is no plan. The trajectory is the least harmful one found, and may collide. */
} rtp_outcome;

/* What has been given up. Each level includes those before it. */
typedef enum rtp_level {
    RTP_LEVEL_NOMINAL = 0,
    RTP_LEVEL_NO_MARGIN = 1,    /* The time margin. */
    RTP_LEVEL_NO_COMFORT = 2,   /* Comfort: the vehicle's own limits apply. */
    RTP_LEVEL_NO_FOLLOWERS = 3, /* The duty to clear vehicles that close from behind, and the side rules. */
    RTP_LEVEL_BRAKING = 4       /* Planning: the vehicle brakes along the least harmful path. */
} rtp_level;

/* Why the level before the reported one gave no plan. */
typedef enum rtp_cause {
    RTP_CAUSE_NONE = 0,
    RTP_CAUSE_INFEASIBLE = 1, /* It was proved to have none. */
    RTP_CAUSE_BUDGET = 2,     /* The work limit or the deadline came first. */
    RTP_CAUSE_POOL_FULL = 3,
    RTP_CAUSE_CHECK = 4,      /* Its plan did not pass the check with the real body. */
    RTP_CAUSE_GOAL = 5,       /* Its plan missed the goal, which this level reaches. */
    RTP_CAUSE_OFF_PATH = 6    /* The ego is too far from the path, or faces too far away from it. */
} rtp_cause;

typedef enum rtp_goal_status {
    RTP_GOAL_NONE = 0,
    RTP_GOAL_PLANNED = 1,     /* The plan meets it. */
    RTP_GOAL_AHEAD = 2,       /* It lies beyond the horizon, and the plan makes for it. */
    RTP_GOAL_MISSED = 3,      /* The plan gets as near as traffic allows, but misses it. */
    RTP_GOAL_OUT_OF_REACH = 4 /* It is behind, past, or beyond the vehicle's limits; the plan ignores it. */
} rtp_goal_status;

/* Kinds of limit that can take part in a conflict. */
typedef enum rtp_limit_kinds {
    RTP_LIMIT_NONE = 0,
    RTP_LIMIT_ROAD = 1, /* Its edges or its end. */
    RTP_LIMIT_SPEED = 2,
    RTP_LIMIT_ACCELERATION = 4, /* Or braking. */
    RTP_LIMIT_LATERAL_ACCELERATION = 8,
    RTP_LIMIT_STEERING = 16, /* The slope against the road, or the curvature. */
    RTP_LIMIT_JERK = 32,
    RTP_LIMIT_MARGIN = 64,
    RTP_LIMIT_CONTROL = 128 /* A row of the caller's own control polyhedron. */
} rtp_limit_kinds;

/* What a cycle found, beside its trajectory. A gate is the gap through which the ego passes from one side of an obstacle to another. */
typedef struct rtp_result {
    size_t size;
    rtp_outcome outcome;
    rtp_level level;
    rtp_cause cause;
    rtp_goal_status goal;
    int32_t count;            /* The number of states written to the trajectory. */
    uint32_t conflict_limits; /* The rtp_limit_kinds that conflict with the obstacles of rtp_get_conflict. */
    int32_t threat;           /* The obstacle that the trajectory is predicted to touch first, or -1. */
    int32_t gate_obstacle;    /* The obstacle whose side changes at the gate that sets the margin, or -1. */
    int32_t gate_closer;      /* The obstacle that closes that gate, or -1. */
    bool proved;              /* Whether the search at this level ran to its end. */
    double cost;              /* Infinite in an emergency. */
    double lower_bound;       /* What the optimum at this level is proved to be at least. */
    double margin;            /* How long the tightest gate stays open after the ego; infinite if all outlast the horizon. */
    double gate_time;         /* When the ego passes that gate; 0 without one. */
    double clearance;         /* A lower bound on the distance from the body to every prediction; infinite with none near. */
    int64_t work;             /* In the units of work_limit. */
    int64_t struck_at;        /* The unit of work at which the deadline struck, or 0. */
} rtp_result;

/* A stretch of the maneuver: the side of one obstacle or stop line on which the ego is for a span of time. */
typedef struct rtp_encounter {
    size_t size;
    int32_t obstacle_id;
    rtp_side side;
    double from, until;
} rtp_encounter;

/* A maneuver that was not chosen. Pass its first three fields as a side rule in the next situation to get it. */
typedef struct rtp_alternative {
    size_t size;
    int32_t obstacle_id;
    rtp_side side;
    rtp_side_rule_kind kind;
    double cost;   /* Comparable with the plan's. */
    double margin; /* May be infinite. */
} rtp_alternative;

/* ---- Driving: the planner ------------------------------------------------------------------------------------------- */

typedef struct rtp_planner rtp_planner;

/* The bytes that a planner needs: at most 8 MB by default. It is 0 if something is wrong; rtp_create then says what. */
size_t rtp_memory_size(const rtp_config *config);

/* Creates a planner. It touches every page of the memory and of the library, and plans a few cycles to warm up. */
rtp_error rtp_create(const rtp_config *config, void *memory, size_t size, rtp_planner **planner);

/* Ends the handle, so that later calls with it are errors; the memory is the caller's again. Null is allowed. */
void rtp_destroy(rtp_planner *planner);

/* Forgets the last plan, so that the next cycle is planned as the first was. */
rtp_error rtp_reset(rtp_planner *planner);

/* The most states that a trajectory has, or 0 if the handle is wrong. */
size_t rtp_trajectory_capacity(const rtp_planner *planner);

/* Plans one cycle, and writes result->count states, output_step apart from the ego's time on. Set trajectory[0].size and
 * result->size first; the capacity is at least rtp_trajectory_capacity(). The ego may point into the trajectory. */
rtp_error rtp_plan(rtp_planner *planner, const rtp_situation *situation, rtp_state *trajectory, size_t capacity, rtp_result *result);

/* The last plan's maneuver, for the obstacles that matter to it. */
rtp_error rtp_get_maneuver(const rtp_planner *planner, rtp_encounter *encounters, size_t capacity, size_t *count);

/* The next best maneuvers of the last cycle, cheapest first: at most RTP_MAX_ALTERNATIVES. */
rtp_error rtp_get_alternatives(const rtp_planner *planner, rtp_alternative *alternatives, size_t capacity, size_t *count);

/* The ids of a few obstacles that together rule out the level before the reported one. */
rtp_error rtp_get_conflict(const rtp_planner *planner, int32_t *ids, size_t capacity, size_t *count);

/* The last cycle's decision in ASCII words, cut to the capacity, with a closing zero. */
rtp_error rtp_get_reason(const rtp_planner *planner, char *text, size_t capacity);

#ifdef __cplusplus
}
#endif

#endif
