/* The header of release 0.2.0 without its comments. Programs were built against it, so it must never be edited. */
#ifndef RTPLANNER_H
#define RTPLANNER_H
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>
#ifdef __cplusplus
extern "C" {
#endif
typedef enum rtp_error_code {
    RTP_ERROR_NONE = 0,
    RTP_ERROR_INVALID_VALUE = 1,
    RTP_ERROR_NULL_POINTER = 2,
    RTP_ERROR_TOO_LITTLE_MEMORY = 3,
    RTP_ERROR_OVER_CAPACITY = 4,
    RTP_ERROR_UNSUPPORTED = 5,
    RTP_ERROR_INTERNAL = 6
} rtp_error_code;
typedef char rtp_layout_check[sizeof(rtp_error_code) == 4 && sizeof(size_t) == 8 ? 1 : -1];
typedef struct rtp_error {
    size_t size;
    rtp_error_code code;
    char message[308];
} rtp_error;
typedef struct rtp_runtime_counters {
    size_t size;
    int64_t allocated_bytes;
    int64_t collections;
} rtp_runtime_counters;
#define RTP_VERSION_MAJOR 0
#define RTP_VERSION_MINOR 2
#define RTP_VERSION_PATCH 0
const char *rtp_version(void);
rtp_error rtp_read_runtime_counters(rtp_runtime_counters *counters);
rtp_error rtp_self_test(void *memory, size_t size);
#define RTP_DEFAULT_FUNCTION(type, name, fill) \
    static inline type name(void)              \
    {                                          \
        type config;                           \
        memset(&config, 0, sizeof config);     \
        config.size = sizeof config;           \
        fill(&config);                         \
        return config;                         \
    }
typedef enum rtp_side { RTP_SIDE_FRONT = 0, RTP_SIDE_LEFT = 1, RTP_SIDE_BEHIND = 2, RTP_SIDE_RIGHT = 3 } rtp_side;
typedef struct rtp_config {
    size_t size;
    int32_t max_obstacles;
    int32_t max_states;
    int32_t max_vertices;
    int32_t max_path_points;
    int32_t max_rules;
    int32_t steps;
    int32_t short_steps;
    double step;
    double output_step;
    int64_t work_limit;
    double deadline_microseconds;
    double length, width;
    double rear_overhang;
    double wheelbase;
    double max_steering, max_steering_rate;
    double max_speed;
    double max_acceleration, max_braking, max_lateral_acceleration, max_jerk;
    double max_power;
    double comfort_acceleration, comfort_braking, comfort_lateral_acceleration, comfort_jerk;
    double max_slope;
    double cruise_speed;
    double min_margin;
    double clearance;
    double buffer, buffer_time;
    double following_distance, following_time;
    double free_probability;
    double max_prediction_age;
    double switch_cost, switch_share;
    double speed_weight, offset_weight;
    double acceleration_weight, jerk_weight;
    double lateral_speed_weight, lateral_acceleration_weight, lateral_jerk_weight;
    double buffer_weight, following_weight, oncoming_weight;
    double goal_weight;
    double lead_braking;
    double reaction_time;
    double vehicle_gap, pedestrian_gap, cyclist_gap;
    double full_gap_speed;
} rtp_config;
rtp_error rtp_fill_config(rtp_config *config);
RTP_DEFAULT_FUNCTION(rtp_config, rtp_default_config, rtp_fill_config)
typedef struct rtp_state {
    size_t size;
    double time;
    double x, y;
    double heading;
    double curvature;
    double speed;
    double acceleration;
} rtp_state;
typedef struct rtp_path_point {
    size_t size;
    double x, y;
    double left, right;
    double oncoming_left, oncoming_right;
    double speed_limit;
} rtp_path_point;
typedef struct rtp_predicted_state {
    size_t size;
    double time;
    double x, y;
    double heading;
    double variance_x, variance_y, covariance_xy;
} rtp_predicted_state;
typedef struct rtp_point {
    size_t size;
    double x, y;
} rtp_point;
typedef struct rtp_occupancy {
    size_t size;
    double from, until;
    const rtp_point *vertices;
    size_t vertex_count;
} rtp_occupancy;
typedef enum rtp_obstacle_kind {
    RTP_OBSTACLE_MOVING = 0,
    RTP_OBSTACLE_FIXED = 1,
    RTP_OBSTACLE_OCCUPANCY = 2
} rtp_obstacle_kind;
typedef enum rtp_obstacle_type {
    RTP_TYPE_UNKNOWN = 0,
    RTP_TYPE_VEHICLE = 1,
    RTP_TYPE_PARKED = 2,
    RTP_TYPE_CYCLIST = 3,
    RTP_TYPE_PEDESTRIAN = 4
} rtp_obstacle_type;
typedef enum rtp_obstacle_marks {
    RTP_MARK_NONE = 0,
    RTP_MARK_PRIORITY = 1,
    RTP_MARK_VOUCHED = 2
} rtp_obstacle_marks;
typedef struct rtp_obstacle {
    size_t size;
    int32_t id;
    rtp_obstacle_kind kind;
    double length, width;
    double probability;
    const rtp_predicted_state *states;
    size_t state_count;
    const rtp_occupancy *occupancies;
    size_t occupancy_count;
    rtp_obstacle_type type;
    uint32_t marks;
} rtp_obstacle;
typedef enum rtp_stop_line_kind {
    RTP_LINE_CLOSED = 0,
    RTP_LINE_STOP_SIGN = 1,
    RTP_LINE_AMBER = 2,
    RTP_LINE_KEEP_CLEAR = 3
} rtp_stop_line_kind;
typedef struct rtp_stop_line {
    size_t size;
    int32_t id;
    double distance;
    double from, until;
    double end_distance;
    rtp_stop_line_kind kind;
} rtp_stop_line;
typedef enum rtp_side_rule_kind {
    RTP_RULE_FORBID = 0,
    RTP_RULE_REQUIRE = 1
} rtp_side_rule_kind;
typedef struct rtp_side_rule {
    size_t size;
    int32_t obstacle_id;
    rtp_side side;
    rtp_side_rule_kind kind;
} rtp_side_rule;
typedef enum rtp_goal_parts {
    RTP_GOAL_PART_NONE = 0,
    RTP_GOAL_PART_PLACE = 1,
    RTP_GOAL_PART_TIME = 2,
    RTP_GOAL_PART_SPEED = 4,
    RTP_GOAL_PART_HEADING = 8
} rtp_goal_parts;
typedef struct rtp_goal {
    size_t size;
    uint32_t parts;
    double min_distance, max_distance;
    double min_offset, max_offset;
    double from, until;
    double min_speed, max_speed;
    double min_heading, max_heading;
} rtp_goal;
#define RTP_MAX_ALTERNATIVES 4
typedef struct rtp_situation {
    size_t size;
    const rtp_state *ego;
    const rtp_path_point *path;
    size_t path_count;
    const rtp_obstacle *obstacles;
    size_t obstacle_count;
    const rtp_stop_line *stop_lines;
    size_t stop_line_count;
    const rtp_side_rule *side_rules;
    size_t side_rule_count;
    const rtp_goal *goal;
    double desired_speed;
    int32_t alternatives;
} rtp_situation;
typedef enum rtp_outcome {
    RTP_OUTCOME_OPTIMAL = 0,
    RTP_OUTCOME_FEASIBLE = 1,
    RTP_OUTCOME_DEGRADED = 2,
    RTP_OUTCOME_EMERGENCY = 3
} rtp_outcome;
typedef enum rtp_level {
    RTP_LEVEL_NOMINAL = 0,
    RTP_LEVEL_NO_MARGIN = 1,
    RTP_LEVEL_NO_COMFORT = 2,
    RTP_LEVEL_NO_FOLLOWERS = 3,
    RTP_LEVEL_BRAKING = 4
} rtp_level;
typedef enum rtp_cause {
    RTP_CAUSE_NONE = 0,
    RTP_CAUSE_INFEASIBLE = 1,
    RTP_CAUSE_BUDGET = 2,
    RTP_CAUSE_POOL_FULL = 3,
    RTP_CAUSE_CHECK = 4,
    RTP_CAUSE_GOAL = 5,
    RTP_CAUSE_OFF_PATH = 6
} rtp_cause;
typedef enum rtp_goal_status {
    RTP_GOAL_NONE = 0,
    RTP_GOAL_PLANNED = 1,
    RTP_GOAL_AHEAD = 2,
    RTP_GOAL_MISSED = 3,
    RTP_GOAL_OUT_OF_REACH = 4
} rtp_goal_status;
typedef enum rtp_blockage {
    RTP_BLOCKED_NONE = 0,
    RTP_BLOCKED_OBSTACLE = 1,
    RTP_BLOCKED_STOP_LINE = 2,
    RTP_BLOCKED_CORNER = 3,
    RTP_BLOCKED_ROAD_END = 4
} rtp_blockage;
typedef enum rtp_limit_kinds {
    RTP_LIMIT_NONE = 0,
    RTP_LIMIT_ROAD = 1,
    RTP_LIMIT_SPEED = 2,
    RTP_LIMIT_ACCELERATION = 4,
    RTP_LIMIT_LATERAL_ACCELERATION = 8,
    RTP_LIMIT_STEERING = 16,
    RTP_LIMIT_JERK = 32,
    RTP_LIMIT_MARGIN = 64,
    RTP_LIMIT_CONTROL = 128
} rtp_limit_kinds;
typedef struct rtp_result {
    size_t size;
    rtp_outcome outcome;
    rtp_level level;
    rtp_cause cause;
    rtp_goal_status goal;
    int32_t count;
    uint32_t conflict_limits;
    int32_t threat;
    int32_t gate_obstacle;
    int32_t gate_closer;
    bool proved;
    double cost;
    double lower_bound;
    double margin;
    double gate_time;
    double clearance;
    int64_t work;
    int64_t struck_at;
    int64_t peak_node_bytes;
    int64_t half_time_at;
    rtp_blockage blocked;
    int32_t blocker;
    bool carried_over;
} rtp_result;
typedef struct rtp_encounter {
    size_t size;
    int32_t obstacle_id;
    rtp_side side;
    double from, until;
} rtp_encounter;
typedef struct rtp_alternative {
    size_t size;
    int32_t obstacle_id;
    rtp_side side;
    rtp_side_rule_kind kind;
    double cost;
    double margin;
} rtp_alternative;
typedef struct rtp_planner rtp_planner;
size_t rtp_memory_size(const rtp_config *config);
rtp_error rtp_create(const rtp_config *config, void *memory, size_t size, rtp_planner **planner);
void rtp_destroy(rtp_planner *planner);
rtp_error rtp_reset(rtp_planner *planner);
size_t rtp_trajectory_capacity(const rtp_planner *planner);
rtp_error rtp_plan(rtp_planner *planner, const rtp_situation *situation, rtp_state *trajectory, size_t capacity, rtp_result *result);
rtp_error rtp_get_maneuver(const rtp_planner *planner, rtp_encounter *encounters, size_t capacity, size_t *count);
rtp_error rtp_get_alternatives(const rtp_planner *planner, rtp_alternative *alternatives, size_t capacity, size_t *count);
rtp_error rtp_get_conflict(const rtp_planner *planner, int32_t *ids, size_t capacity, size_t *count);
rtp_error rtp_get_reason(const rtp_planner *planner, char *text, size_t capacity);
size_t rtp_record_capacity(const rtp_planner *planner);
rtp_error rtp_record_start(const rtp_planner *planner, void *buffer, size_t capacity, size_t *written);
rtp_error rtp_record_cycle(const rtp_planner *planner, void *buffer, size_t capacity, size_t *written);
typedef struct rtp_frame rtp_frame;
typedef struct rtp_frame_config {
    size_t size;
    int32_t max_path_points;
    int32_t max_length;
} rtp_frame_config;
typedef struct rtp_frenet_point {
    size_t size;
    double s, r;
} rtp_frenet_point;
typedef struct rtp_path_pose {
    size_t size;
    double x, y;
    double heading;
    double curvature;
} rtp_path_pose;
rtp_error rtp_frame_fill_config(rtp_frame_config *config);
RTP_DEFAULT_FUNCTION(rtp_frame_config, rtp_frame_default_config, rtp_frame_fill_config)
size_t rtp_frame_memory_size(const rtp_frame_config *config);
rtp_error rtp_frame_create(const rtp_frame_config *config, void *memory, size_t size, rtp_frame **frame);
void rtp_frame_destroy(rtp_frame *frame);
rtp_error rtp_frame_set_path(rtp_frame *frame, const rtp_path_point *path, size_t count, double *length);
rtp_error rtp_frame_pose_at(const rtp_frame *frame, double s, rtp_path_pose *pose);
rtp_error rtp_frame_to_world(const rtp_frame *frame, double s, double r, rtp_point *point);
rtp_error rtp_frame_to_frenet(const rtp_frame *frame, double x, double y, rtp_frenet_point *point);
typedef struct rtp_road_station {
    size_t size;
    double s;
    double right, left;
} rtp_road_station;
typedef struct rtp_scene_obstacle {
    size_t size;
    int32_t id;
    double half_length, half_width;
    double heading;
    const double *s, *r;
} rtp_scene_obstacle;
typedef struct rtp_traffic {
    size_t size;
    double step;
    int32_t steps;
    const rtp_road_station *road;
    size_t road_count;
    const rtp_scene_obstacle *obstacles;
    size_t obstacle_count;
} rtp_traffic;
typedef struct rtp_partition rtp_partition;
typedef struct rtp_partition_config {
    size_t size;
    int32_t max_obstacles, max_steps, max_stations;
    int32_t max_cells;
} rtp_partition_config;
typedef enum rtp_listing_outcome {
    RTP_LISTING_COMPLETE = 0,
    RTP_LISTING_BUFFER_FULL = 1,
    RTP_LISTING_POOL_FULL = 2
} rtp_listing_outcome;
typedef struct rtp_listing {
    size_t size;
    int32_t count;
    rtp_listing_outcome outcome;
} rtp_listing;
typedef struct rtp_trapeze {
    size_t size;
    double start_s, start_right, start_left;
    double end_s, end_right, end_left;
} rtp_trapeze;
typedef struct rtp_time_window {
    size_t size;
    double from, until;
} rtp_time_window;
typedef struct rtp_time_margin {
    size_t size;
    double seconds;
    double time;
    int32_t from, to;
} rtp_time_margin;
rtp_error rtp_partition_fill_config(rtp_partition_config *config);
RTP_DEFAULT_FUNCTION(rtp_partition_config, rtp_partition_default_config, rtp_partition_fill_config)
size_t rtp_partition_memory_size(const rtp_partition_config *config);
rtp_error rtp_partition_create(const rtp_partition_config *config, void *memory, size_t size, rtp_partition **partition);
void rtp_partition_destroy(rtp_partition *partition);
rtp_error rtp_partition_load(rtp_partition *partition, const rtp_traffic *traffic);
size_t rtp_partition_peak_cells(const rtp_partition *partition);
rtp_error rtp_partition_trapezes(const rtp_partition *partition, rtp_trapeze *trapezes, size_t capacity, size_t *count);
rtp_error rtp_partition_cells_at(rtp_partition *partition, double time, int32_t *cells, size_t capacity, rtp_listing *listing);
rtp_error rtp_partition_locate(rtp_partition *partition, double s, double r, double time, int32_t *cells, size_t capacity,
                               rtp_listing *listing);
rtp_error rtp_partition_cell_of(rtp_partition *partition, int32_t trapeze, const rtp_side *sides, size_t count, int32_t *cell);
rtp_error rtp_partition_signature_of(rtp_partition *partition, int32_t cell, int32_t *trapeze, rtp_side *sides, size_t capacity);
rtp_error rtp_partition_polygon(rtp_partition *partition, int32_t cell, double time, rtp_frenet_point *corners, size_t capacity,
                                rtp_listing *listing);
rtp_error rtp_partition_adjacent(rtp_partition *partition, int32_t first, int32_t second, double time, bool *adjacent);
rtp_error rtp_partition_successors(rtp_partition *partition, int32_t cell, int32_t sample, int32_t *cells, size_t capacity,
                                   rtp_listing *listing);
rtp_error rtp_partition_cells(rtp_partition *partition, int32_t *cells, size_t capacity, rtp_listing *listing);
rtp_error rtp_partition_neighbours(rtp_partition *partition, int32_t cell, int32_t *cells, size_t capacity, rtp_listing *listing);
rtp_error rtp_partition_validity_set(rtp_partition *partition, int32_t first, int32_t second, rtp_time_window *windows,
                                     size_t capacity, rtp_listing *listing);
rtp_error rtp_partition_discrete_margin(rtp_partition *partition, const int32_t *path, size_t count, rtp_time_margin *margin);
rtp_error rtp_partition_continuous_margin(rtp_partition *partition, const int32_t *path, size_t count, const double *times,
                                          rtp_time_margin *margin);
typedef struct rtp_scene_planner rtp_scene_planner;
typedef struct rtp_scene_config {
    size_t size;
    int32_t max_steps;
    int32_t max_obstacles, max_stations;
    int32_t max_model_states, max_model_controls, max_model_rows;
    int32_t node_bytes;
} rtp_scene_config;
typedef struct rtp_model {
    size_t size;
    int32_t states;
    int32_t controls, rows;
    const double *start;
    const double *a;
    const double *b;
    const double *control_rows;
    const double *control_bounds;
    const double *q;
    const double *l;
} rtp_model;
typedef struct rtp_scene {
    size_t size;
    const rtp_traffic *traffic;
    double s, r, speed, lateral_speed;
    double min_speed, max_speed;
    double min_accel, max_accel;
    double max_lateral_accel;
    double max_slope;
    double target_speed, target_offset;
    double speed_weight, lateral_speed_weight, offset_weight;
    double accel_weight, lateral_accel_weight;
    double min_margin;
    const rtp_model *model;
} rtp_scene;
typedef enum rtp_search_order {
    RTP_ORDER_GUIDED = 0,
    RTP_ORDER_GRAPH = 1
} rtp_search_order;
typedef struct rtp_scene_options {
    size_t size;
    rtp_search_order order;
    bool find_conflict;
    int64_t work_limit;
    double deadline_microseconds;
} rtp_scene_options;
typedef enum rtp_search_status {
    RTP_STATUS_OPTIMAL = 0,
    RTP_STATUS_FEASIBLE = 1,
    RTP_STATUS_INFEASIBLE = 2,
    RTP_STATUS_TIMEOUT = 3,
    RTP_STATUS_POOL_FULL = 4
} rtp_search_status;
typedef struct rtp_scene_result {
    size_t size;
    rtp_search_status status;
    int32_t gate_sample;
    int32_t gate_obstacle, gate_closer;
    uint32_t conflict_limits;
    double cost;
    double lower_bound;
    double margin;
    int64_t nodes, pivots, gate_tests;
    int64_t work;
    int64_t peak_node_bytes;
} rtp_scene_result;
rtp_error rtp_scene_fill_config(rtp_scene_config *config);
RTP_DEFAULT_FUNCTION(rtp_scene_config, rtp_scene_default_config, rtp_scene_fill_config)
size_t rtp_scene_memory_size(const rtp_scene_config *config);
rtp_error rtp_scene_create(const rtp_scene_config *config, void *memory, size_t size, rtp_scene_planner **planner);
void rtp_scene_destroy(rtp_scene_planner *planner);
rtp_error rtp_scene_prepare(rtp_scene_planner *planner, const rtp_scene *scene);
rtp_error rtp_scene_solve(rtp_scene_planner *planner, const rtp_scene *scene, const rtp_scene_options *options,
                          rtp_scene_result *result);
rtp_error rtp_scene_solve_along(rtp_scene_planner *planner, const rtp_scene *scene, rtp_partition *partition, const int32_t *path,
                                size_t count, const rtp_scene_options *options, rtp_scene_result *result);
rtp_error rtp_scene_get_states(const rtp_scene_planner *planner, double *states, size_t capacity, size_t *count);
rtp_error rtp_scene_get_controls(const rtp_scene_planner *planner, double *controls, size_t capacity, size_t *count);
rtp_error rtp_scene_get_sides(const rtp_scene_planner *planner, rtp_side *sides, size_t capacity, size_t *count);
rtp_error rtp_scene_get_maneuver(const rtp_scene_planner *planner, rtp_encounter *encounters, size_t capacity, size_t *count);
rtp_error rtp_scene_get_conflict(const rtp_scene_planner *planner, int32_t *ids, size_t capacity, size_t *count);
rtp_error rtp_scene_get_reason(const rtp_scene_planner *planner, char *text, size_t capacity);
#undef RTP_DEFAULT_FUNCTION
#ifdef __cplusplus
}
#endif
#endif
