/* RtPlanner: an on-road motion planner that finds the best maneuver, with a time margin, by a deadline.
 *
 * Contents   Driving: the planner of a vehicle, in the world frame. Most programs need nothing else.
 *            The Frenet frame, the partition with its graphs, and scenes: the paper's own objects.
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

/* The version of this header. The library that is loaded may be newer. */
#define RTP_VERSION_MAJOR 0
#define RTP_VERSION_MINOR 3
#define RTP_VERSION_PATCH 0

/* The library's version, such as "1.2.3". */
const char *rtp_version(void);

rtp_error rtp_read_runtime_counters(rtp_runtime_counters *counters);

/* For power-on: computes problems with known answers, and gives RTP_ERROR_INTERNAL if one comes out wrong. It overwrites the
 * memory, which must be enough for a planner with the default configuration, and is free again afterwards. */
rtp_error rtp_self_test(void *memory, size_t size);

/* Defines `type name(void)`, which returns a default configuration. It is inline so that the struct has the caller's size. */
#define RTP_DEFAULT_FUNCTION(type, name, fill) \
    static inline type name(void)              \
    {                                          \
        type config;                           \
        memset(&config, 0, sizeof config);     \
        config.size = sizeof config;           \
        fill(&config);                         \
        return config;                         \
    }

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
    int32_t short_steps;          /* How many of them, at the start, are half as long; one more where the grid needs it. */
    double step;                  /* The length of a long interval. */
    double output_step;           /* The time between the states of the trajectory. */
    int64_t work_limit;           /* Per cycle, in deterministic units of about 165 ARM64 instructions; 0 for none. */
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

    /* Care for other road users. */
    double lead_braking;                             /* The ego can always stop if the vehicle ahead brakes this hard. */
    double reaction_time;                            /* From such braking until its own brakes respond. */
    double vehicle_gap, pedestrian_gap, cyclist_gap; /* The room that it leaves beside each, from full_gap_speed on. */
    double full_gap_speed;                           /* Below it that room shrinks in proportion, down to the clearance. */
} rtp_config;

/* Writes the defaults into as much of the struct as config->size covers. For bindings; C has the function below. */
rtp_error rtp_fill_config(rtp_config *config);

/* rtp_config rtp_default_config(void): a mid-size passenger car among up to 256 obstacles, with a work limit and no deadline. */
RTP_DEFAULT_FUNCTION(rtp_config, rtp_default_config, rtp_fill_config)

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

typedef enum rtp_obstacle_type {
    RTP_TYPE_UNKNOWN = 0, /* Treated as a pedestrian, a cyclist or a vehicle that may be parked, by its size. */
    RTP_TYPE_VEHICLE = 1, /* In traffic. While it stands it is waited for, and not passed through an oncoming lane. */
    RTP_TYPE_PARKED = 2,  /* A vehicle or an object that is not going to move off. It is passed as soon as possible. */
    RTP_TYPE_CYCLIST = 3,
    RTP_TYPE_PEDESTRIAN = 4
} rtp_obstacle_type;

typedef enum rtp_obstacle_marks {
    RTP_MARK_NONE = 0,
    RTP_MARK_PRIORITY = 1, /* It has the right of way: the ego crosses or joins its way only where it need not brake for that. */
    RTP_MARK_VOUCHED = 2   /* The prediction is certain, as for replayed traffic. It is then cleared even if it is a follower. */
} rtp_obstacle_marks;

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
    rtp_obstacle_type type;
    uint32_t marks; /* The rtp_obstacle_marks that apply, or-ed together. */
} rtp_obstacle;

/* What a stop line asks for during its span of time. */
typedef enum rtp_stop_line_kind {
    RTP_LINE_CLOSED = 0,    /* The front does not cross it, as at a red light. */
    RTP_LINE_STOP_SIGN = 1, /* The ego comes to rest at it, and may then go on. */
    RTP_LINE_AMBER = 2,     /* The ego stops before it if it can do so comfortably, and otherwise goes on. */
    RTP_LINE_KEEP_CLEAR = 3 /* It begins a stretch that the ego enters only if it need not come to rest in it. */
} rtp_stop_line_kind;

/* A line across the road that the ego's front must not cross during a span of time, such as a red light. */
typedef struct rtp_stop_line {
    size_t size;
    int32_t id;         /* Results use it as they do an obstacle's. Not negative. */
    double distance;    /* Along the path from its first point. */
    double from, until; /* The end may be INFINITY. */
    double end_distance;     /* Where a stretch to keep clear ends, along the path. Other kinds do not use it. */
    rtp_stop_line_kind kind; /* A served stop sign and an amber decision are remembered by the id. */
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
    double friction;       /* The coefficient between the tyres and the road, from 0.05 to 2; 0 if it is not known. */
    double gradient;       /* The road's rise over its run, positive uphill, from -0.4 to 0.4. */
    double following_time; /* Stands in for the configuration's following_time in this cycle, up to 10; 0 for that one. */
} rtp_situation;

/* ---- Driving: the result -------------------------------------------------------------------------------------------- */

/* How well a cycle went. There is a trajectory with each of these. */
typedef enum rtp_outcome {
    RTP_OUTCOME_OPTIMAL = 0,  /* Every rule holds, and no maneuver is better by the switching gain. */
    RTP_OUTCOME_FEASIBLE = 1, /* Every rule holds, but the budget ended before the proof did. */
    RTP_OUTCOME_DEGRADED = 2, /* A rule was given up; given_up says which, and the level how much. */
    RTP_OUTCOME_EMERGENCY = 3 /* There is no plan. The trajectory is the least harmful one found, and may collide. */
} rtp_outcome;

/* The rules that every trajectory is checked against, beside contact, the road and the vehicle's limits. These are flags, and
 * later versions may add more. */
typedef enum rtp_rule_kinds {
    RTP_RULE_NONE = 0,
    RTP_RULE_TIME_MARGIN = 1,    /* Every gate stays open for min_margin. Only this cycle's search can show that. */
    RTP_RULE_COMFORT = 2,        /* The comfortable limits hold. */
    RTP_RULE_SPEED_LIMIT = 4,    /* The speed limits hold. */
    RTP_RULE_PASSING_ROOM = 8,   /* The ego passes others no faster than the room beside them allows. */
    RTP_RULE_SAFE_DISTANCE = 16, /* The ego can stop if the vehicle ahead brakes at lead_braking. */
    RTP_RULE_SAFE_END = 32,      /* From the last state, comfortable braking stops the ego for everything that it was told of. */
    RTP_RULE_RESTING_PLACE = 64, /* The ego does not come to rest in an oncoming lane, or partly in a lane it has yet to join. */
    RTP_RULE_STOP_LINE = 128,    /* The front stays before each stop line that is in force. */
    RTP_RULE_KEEP_CLEAR = 256,   /* The ego does not come to rest in a stretch to keep clear. */
    RTP_RULE_CROSSING = 512,     /* The ego does not cross just ahead of a pedestrian or a cyclist. */
    RTP_RULE_GIVE_WAY = 1024,    /* Traffic with priority need not brake for the ego. */
    RTP_RULE_QUEUE = 2048,       /* A vehicle that stands in traffic is not passed through an oncoming lane. */
    RTP_RULE_FOLLOWER = 4096,    /* The ego stays clear of a follower that is vouched for, or whose lane it has just entered. */
    RTP_RULE_SIDE_RULE = 8192,   /* The caller's side rules hold. */
    RTP_RULE_UNCERTAINTY = 16384 /* The body stays out of the uncertainty margins. */
} rtp_rule_kinds;

/* How much has been given up. The returned trajectory is checked against each rule, and the level is the worst that any rule
 * which it does not keep calls for. A level may give up what those before it do; given_up says which rules it really did. */
typedef enum rtp_level {
    RTP_LEVEL_NOMINAL = 0,      /* The trajectory keeps every rule. */
    RTP_LEVEL_NO_MARGIN = 1,    /* A margin is not kept, such as the time margin. The comfortable limits still hold. */
    RTP_LEVEL_NO_COMFORT = 2,   /* A rule such as comfort or a speed limit is not kept. The vehicle's own limits apply. */
    RTP_LEVEL_NO_FOLLOWERS = 3, /* A duty is not kept, such as clearing a follower, a side rule, giving way or uncertainty. */
    RTP_LEVEL_BRAKING = 4       /* There is no plan: the vehicle brakes along the least harmful path. */
} rtp_level;

/* Why the level before the reported one gave no plan. */
typedef enum rtp_cause {
    RTP_CAUSE_NONE = 0,
    RTP_CAUSE_INFEASIBLE = 1, /* It was proved to have none. */
    RTP_CAUSE_BUDGET = 2,     /* The work limit or the deadline came first. */
    RTP_CAUSE_POOL_FULL = 3,
    RTP_CAUSE_CHECK = 4,      /* Its plan did not pass the validator. */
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

/* What keeps an ego that is at rest from going on. */
typedef enum rtp_blockage {
    RTP_BLOCKED_NONE = 0, /* It is moving, is about to, or is at its goal. */
    RTP_BLOCKED_OBSTACLE = 1,
    RTP_BLOCKED_STOP_LINE = 2, /* Or a stretch to keep clear that it could not leave. */
    RTP_BLOCKED_CORNER = 3,    /* A corner or a narrow place that the vehicle cannot take. */
    RTP_BLOCKED_ROAD_END = 4
} rtp_blockage;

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
    int32_t threat;           /* The obstacle that the trajectory is predicted to touch first. Without contact, the first
                                 follower or unlikely future that comes inside the clearance. Otherwise -1. */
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
    int64_t peak_node_bytes;  /* The most that the search's pool of waiting nodes has ever held. The pool has 768 bytes times
                                 the square of steps, and at least 96 KiB: 192 KiB by default. */
    int64_t half_time_at;     /* The unit of work at which half of the deadline had passed, or 0. */
    rtp_blockage blocked;     /* Whether the ego is at rest and cannot go on within the horizon, and why. */
    int32_t blocker;          /* The id of the obstacle or stop line that blocks it; of no meaning with any other blockage. */
    bool carried_over;        /* Whether this is the last cycle's plan, continued from the measured state because the search found
                                 none as good. Cost, margin, gate and maneuver are then those of the cycle that planned it. */
    uint64_t given_up;        /* The rtp_rule_kinds that the trajectory does not keep, or-ed together. */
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

/* The bytes that a planner needs: at most 4 MiB by default. Set more aside, as the examples do, so that the configuration
 * can grow. It is 0 if something is wrong; rtp_create then says what. */
size_t rtp_memory_size(const rtp_config *config);

/* Creates a planner in the first rtp_memory_size() bytes of the memory. It touches every page of those and of the library, and
 * plans a few cycles to warm up. */
rtp_error rtp_create(const rtp_config *config, void *memory, size_t size, rtp_planner **planner);

/* Ends the handle, so that later calls with it are errors; the memory is the caller's again. Null is allowed. */
void rtp_destroy(rtp_planner *planner);

/* Forgets the last plan, so that the next cycle is planned as the first was. It clears the memory, as creation does. */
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

/* ---- Driving: recording --------------------------------------------------------------------------------------------- */

/* A log is the bytes of rtp_record_start, then those of rtp_record_cycle after every cycle. Saved as NAME.rtplog, it is what
 * `rtplan replay` recomputes. A cycle builds on the one before, so start with a new or reset planner and skip no cycle. */

/* The bytes that are enough for either call below, or 0 if the handle is wrong. Most cycles need far less. */
size_t rtp_record_capacity(const rtp_planner *planner);

/* Writes the start of a log, which holds the configuration. */
rtp_error rtp_record_start(const rtp_planner *planner, void *buffer, size_t capacity, size_t *written);

/* Writes the input and output of the last call of rtp_plan, which must have succeeded. */
rtp_error rtp_record_cycle(const rtp_planner *planner, void *buffer, size_t capacity, size_t *written);

/* ---- The Frenet frame ----------------------------------------------------------------------------------------------- */

/* The frame of a C2 path that is fitted to a polyline as the planner fits its own. s is the arc length from the first point. */
typedef struct rtp_frame rtp_frame;

typedef struct rtp_frame_config {
    size_t size;
    int32_t max_path_points;
    int32_t max_length; /* Of the polyline, in whole metres. */
} rtp_frame_config;

typedef struct rtp_frenet_point {
    size_t size;
    double s, r;
} rtp_frenet_point;

/* The path at one s. */
typedef struct rtp_path_pose {
    size_t size;
    double x, y;
    double heading;   /* From -pi to pi. */
    double curvature; /* Positive to the left. */
} rtp_path_pose;

/* These five are as for the planner. The default is 2048 points and 2000 m. */
rtp_error rtp_frame_fill_config(rtp_frame_config *config);
RTP_DEFAULT_FUNCTION(rtp_frame_config, rtp_frame_default_config, rtp_frame_fill_config)
size_t rtp_frame_memory_size(const rtp_frame_config *config);
rtp_error rtp_frame_create(const rtp_frame_config *config, void *memory, size_t size, rtp_frame **frame);
void rtp_frame_destroy(rtp_frame *frame);

/* Fits the path, and gives its greatest s. */
rtp_error rtp_frame_set_path(rtp_frame *frame, const rtp_path_point *path, size_t count, double *length);

/* For these two, s is from 0 to that length. */
rtp_error rtp_frame_pose_at(const rtp_frame *frame, double s, rtp_path_pose *pose);
rtp_error rtp_frame_to_world(const rtp_frame *frame, double s, double r, rtp_point *point);

/* Against the nearest place on the path. Beyond an end, s is that of the end. */
rtp_error rtp_frame_to_frenet(const rtp_frame *frame, double x, double y, rtp_frenet_point *point);

/* ---- Traffic in the Frenet frame, for the partition and for scenes -------------------------------------------------- */

/* The road's bounds on r at one s. They are linear between stations, and constant before the first and after the last. */
typedef struct rtp_road_station {
    size_t size;
    double s;           /* Greater than at the station before. */
    double right, left; /* The least and the greatest r. */
} rtp_road_station;

/* A rectangle that is already grown by the ego's size, and moves straight between samples. Its sides turn with it. */
typedef struct rtp_scene_obstacle {
    size_t size;
    int32_t id;
    double half_length, half_width;
    double heading;      /* Against the road, positive to the left. */
    const double *s, *r; /* Its centre at samples 0 to steps. */
} rtp_scene_obstacle;

/* Space-time for an ego that is a point. Times are seconds from sample 0. */
typedef struct rtp_traffic {
    size_t size;
    double step;                  /* The time between samples. */
    int32_t steps;                /* The number of intervals. */
    const rtp_road_station *road; /* At least two. */
    size_t road_count;
    const rtp_scene_obstacle *obstacles;
    size_t obstacle_count;
} rtp_traffic;

/* ---- The partition and its transition graphs ------------------------------------------------------------------------ */

/* Free space-time cut into convex cells, as Altche and de La Fortelle define them. A cell is a number that stands for one
 * signature (a trapeze of the road, and a side of each obstacle) at all times, until the next load. Cells are built when a
 * question first brings them up, so questions change the partition too. */
typedef struct rtp_partition rtp_partition;

typedef struct rtp_partition_config {
    size_t size;
    int32_t max_obstacles, max_steps, max_stations;
    int32_t max_cells; /* The most distinct cells that the questions about one traffic may bring up. */
} rtp_partition_config;

typedef enum rtp_listing_outcome {
    RTP_LISTING_COMPLETE = 0,
    RTP_LISTING_BUFFER_FULL = 1, /* There is more than the capacity holds. */
    RTP_LISTING_POOL_FULL = 2    /* There is a further cell, but max_cells leaves no room for it. */
} rtp_listing_outcome;

/* What a question wrote to the caller's array. The entries are right even when they are not all. */
typedef struct rtp_listing {
    size_t size;
    int32_t count;
    rtp_listing_outcome outcome;
} rtp_listing;

/* A stretch of road whose bounds are both straight. */
typedef struct rtp_trapeze {
    size_t size;
    double start_s, start_right, start_left;
    double end_s, end_right, end_left;
} rtp_trapeze;

typedef struct rtp_time_window {
    size_t size;
    double from, until; /* Both included. The end is infinite if the window lasts to the horizon. */
} rtp_time_window;

/* How long the most constrained transition of a path stays possible after it is taken. */
typedef struct rtp_time_margin {
    size_t size;
    double seconds;   /* Infinite if every transition is still possible at the horizon. */
    double time;      /* When that transition is taken. */
    int32_t from, to; /* Its cells. */
} rtp_time_margin;

/* These five are as for the planner. */
rtp_error rtp_partition_fill_config(rtp_partition_config *config);
RTP_DEFAULT_FUNCTION(rtp_partition_config, rtp_partition_default_config, rtp_partition_fill_config)
size_t rtp_partition_memory_size(const rtp_partition_config *config);
rtp_error rtp_partition_create(const rtp_partition_config *config, void *memory, size_t size, rtp_partition **partition);
void rtp_partition_destroy(rtp_partition *partition);

/* Copies the traffic that later calls are about, and forgets all cells. */
rtp_error rtp_partition_load(rtp_partition *partition, const rtp_traffic *traffic);

/* The most cells that it has held since its creation. */
size_t rtp_partition_peak_cells(const rtp_partition *partition);

/* The road's trapezes, in rising order of s. The outer ones end at least 10 km from s = 0. */
rtp_error rtp_partition_trapezes(const rtp_partition *partition, rtp_trapeze *trapezes, size_t capacity, size_t *count);

/* The paper's Algorithm 1: the cells at one time. At the samples these are the vertices of the discrete graph. */
rtp_error rtp_partition_cells_at(rtp_partition *partition, double time, int32_t *cells, size_t capacity, rtp_listing *listing);

/* The cells that hold a point: one; none in an obstacle or off the road; several within a micrometre of a border. */
rtp_error rtp_partition_locate(rtp_partition *partition, double s, double r, double time, int32_t *cells, size_t capacity,
                               rtp_listing *listing);

/* The cell with a signature, which has a side for each obstacle in the traffic's order; -1 if there is no room for it. */
rtp_error rtp_partition_cell_of(rtp_partition *partition, int32_t trapeze, const rtp_side *sides, size_t count, int32_t *cell);

/* A cell's signature. The capacity is at least the number of obstacles. */
rtp_error rtp_partition_signature_of(rtp_partition *partition, int32_t cell, int32_t *trapeze, rtp_side *sides, size_t capacity);

/* A cell's corners at one time, anticlockwise: at most four, plus three for each obstacle, and none while it is empty. */
rtp_error rtp_partition_polygon(rtp_partition *partition, int32_t cell, double time, rtp_frenet_point *corners, size_t capacity,
                                rtp_listing *listing);

/* Whether the closures of two cells meet at one time. A cell is adjacent to itself while it is not empty. */
rtp_error rtp_partition_adjacent(rtp_partition *partition, int32_t first, int32_t second, double time, bool *adjacent);

/* The discrete graph's edges from a cell at a sample: the cells adjacent to it then that are not empty at the next sample. */
rtp_error rtp_partition_successors(rtp_partition *partition, int32_t cell, int32_t sample, int32_t *cells, size_t capacity,
                                   rtp_listing *listing);

/* The continuous graph's vertices: every cell that is not empty at some time. */
rtp_error rtp_partition_cells(rtp_partition *partition, int32_t *cells, size_t capacity, rtp_listing *listing);

/* The continuous graph's edges from a cell: every cell that is adjacent to it at some time, itself included. */
rtp_error rtp_partition_neighbours(rtp_partition *partition, int32_t cell, int32_t *cells, size_t capacity, rtp_listing *listing);

/* All times at which two cells are adjacent, in rising order: at most one window for each interval. */
rtp_error rtp_partition_validity_set(rtp_partition *partition, int32_t first, int32_t second, rtp_time_window *windows,
                                     size_t capacity, rtp_listing *listing);

/* The margin of a path in the discrete graph, given as its cell at samples 0, 1, and so on. It is a whole number of steps. */
rtp_error rtp_partition_discrete_margin(rtp_partition *partition, const int32_t *path, size_t count, rtp_time_margin *margin);

/* The margin of a path in the continuous graph, which goes from path[i] to path[i + 1] at times[i]. */
rtp_error rtp_partition_continuous_margin(rtp_partition *partition, const int32_t *path, size_t count, const double *times,
                                          rtp_time_margin *margin);

/* ---- Scenes: the paper's problem, solved to its global optimum ------------------------------------------------------ */

typedef struct rtp_scene_planner rtp_scene_planner;

typedef struct rtp_scene_config {
    size_t size;
    int32_t max_steps; /* Up to 60. */
    int32_t max_obstacles, max_stations;
    int32_t max_model_states, max_model_controls, max_model_rows;
    int32_t node_bytes; /* The room for nodes that wait their turn. With less, the search goes depth first sooner. */
} rtp_scene_config;

/* The caller's own dynamics and cost: x' = A x + B u over each interval, with control_rows u <= control_bounds. An interval
 * costs X'QX / 2 + L'X, where X is the state at its end followed by its control. Matrices are stored by rows. */
typedef struct rtp_model {
    size_t size;
    int32_t states; /* At least four; the first are s, r and their speeds. */
    int32_t controls, rows;
    const double *start;          /* states */
    const double *a;              /* states by states */
    const double *b;              /* states by controls */
    const double *control_rows;   /* rows by controls */
    const double *control_bounds; /* rows */
    const double *q;              /* Square, of size states + controls, and positive semi-definite. */
    const double *l;              /* states + controls */
} rtp_model;

/* One problem, for an ego that is a point with a constant acceleration over each interval. */
typedef struct rtp_scene {
    size_t size;
    const rtp_traffic *traffic;
    double s, r, speed, lateral_speed; /* The ego at time 0. */

    double min_speed, max_speed; /* Along the road, at samples 1 to steps. */
    double min_accel, max_accel; /* Along the road; braking is negative. */
    double max_lateral_accel;
    double max_slope;            /* The greatest sideways speed as a share of the speed along the road. */

    double target_speed, target_offset;
    double speed_weight, lateral_speed_weight, offset_weight; /* Of squared departures from the targets, at samples 1 to steps. */
    double accel_weight, lateral_accel_weight;                /* Of squared controls, in each interval. */

    double min_margin;      /* The least time margin. */
    const rtp_model *model; /* Null, or it stands in for the ego, the targets, the weights and the limits on acceleration. */
} rtp_scene;

/* How the search chooses its next branch. Both orders reach the same optimum. */
typedef enum rtp_search_order {
    RTP_ORDER_GUIDED = 0, /* Only where the trajectory hits an obstacle, or passes a gate that closes too soon. */
    RTP_ORDER_GRAPH = 1   /* The paper's: forward in time along the transition graph. Its work grows much faster. */
} rtp_search_order;

typedef struct rtp_scene_options {
    size_t size;
    rtp_search_order order;
    bool find_conflict;           /* After a proof that there is no plan, go on to find what conflicts. */
    int64_t work_limit;           /* In deterministic units of about 165 ARM64 instructions; 0 for none. */
    double deadline_microseconds; /* 0 for none. */
} rtp_scene_options;

typedef enum rtp_search_status {
    RTP_STATUS_OPTIMAL = 0,    /* There is a plan, and no other is better. */
    RTP_STATUS_FEASIBLE = 1,   /* There is a plan, but the proof was not finished. */
    RTP_STATUS_INFEASIBLE = 2, /* It is proved that there is no plan. */
    RTP_STATUS_TIMEOUT = 3,    /* The work limit or the deadline came before a plan or a proof. */
    RTP_STATUS_POOL_FULL = 4   /* There is neither, because a pool was full or a QP was beyond double precision. */
} rtp_search_status;

typedef struct rtp_scene_result {
    size_t size;
    rtp_search_status status;
    int32_t gate_sample;                /* At which the ego passes the gate that sets the margin, or -1. */
    int32_t gate_obstacle, gate_closer; /* As in rtp_result. */
    uint32_t conflict_limits;           /* The rtp_limit_kinds that conflict with the obstacles of rtp_scene_get_conflict. */
    double cost;                        /* Infinite without a plan. */
    double lower_bound;                 /* What the optimum is proved to be at least. */
    double margin;                      /* Infinite if all gates are open at the horizon. */
    int64_t nodes, pivots, gate_tests;  /* The size of the search. */
    int64_t work;
    int64_t peak_node_bytes;            /* The most of node_bytes that this planner has ever used. */
} rtp_scene_result;

/* These five are as for the planner. */
rtp_error rtp_scene_fill_config(rtp_scene_config *config);
RTP_DEFAULT_FUNCTION(rtp_scene_config, rtp_scene_default_config, rtp_scene_fill_config)
size_t rtp_scene_memory_size(const rtp_scene_config *config);
rtp_error rtp_scene_create(const rtp_scene_config *config, void *memory, size_t size, rtp_scene_planner **planner);
void rtp_scene_destroy(rtp_scene_planner *planner);

/* Factors a scene's cost ahead of time. Otherwise solving does so, within its budget, when the cost has changed. */
rtp_error rtp_scene_prepare(rtp_scene_planner *planner, const rtp_scene *scene);

/* Solves a scene from cold. Null options mean the guided search to its end. */
rtp_error rtp_scene_solve(rtp_scene_planner *planner, const rtp_scene *scene, const rtp_scene_options *options,
                          rtp_scene_result *result);

/* The best trajectory along a path of the discrete graph, which has a cell for each sample. The partition holds the traffic. */
rtp_error rtp_scene_solve_along(rtp_scene_planner *planner, const rtp_scene *scene, rtp_partition *partition, const int32_t *path,
                                size_t count, const rtp_scene_options *options, rtp_scene_result *result);

/* The last plan; each list is empty without one. States are s, r and their speeds (and a model's further entries) at samples 0
 * to steps. Controls are the accelerations along and across the road (or a model's own) in each interval. Sides are those of
 * the first obstacle in each interval, then those of the second, and so on. */
rtp_error rtp_scene_get_states(const rtp_scene_planner *planner, double *states, size_t capacity, size_t *count);
rtp_error rtp_scene_get_controls(const rtp_scene_planner *planner, double *controls, size_t capacity, size_t *count);
rtp_error rtp_scene_get_sides(const rtp_scene_planner *planner, rtp_side *sides, size_t capacity, size_t *count);

/* These three are as for the planner. There is a conflict only after find_conflict. */
rtp_error rtp_scene_get_maneuver(const rtp_scene_planner *planner, rtp_encounter *encounters, size_t capacity, size_t *count);
rtp_error rtp_scene_get_conflict(const rtp_scene_planner *planner, int32_t *ids, size_t capacity, size_t *count);
rtp_error rtp_scene_get_reason(const rtp_scene_planner *planner, char *text, size_t capacity);

#undef RTP_DEFAULT_FUNCTION

#ifdef __cplusplus
}
#endif

#endif
