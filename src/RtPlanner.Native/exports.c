/* The exported symbols. Each rtp_NAME forwards to managed_rtp_NAME, between entry_begin and entry_end. Where the runtime would
 * end the process, as on an older processor, it refuses instead. */
#include "entry.h"

#define REFUSAL_rtp_error *call.refusal
#define REFUSAL_size_t 0
#define REFUSAL_void (void)0

#define FORWARD(type, name, parameters, arguments)                            \
    type managed_##name parameters;                                           \
    type name parameters                                                      \
    {                                                                         \
        __attribute__((cleanup(entry_end))) const entry call = entry_begin(); \
        return call.refusal ? REFUSAL_##type : managed_##name arguments;      \
    }

FORWARD(rtp_error, rtp_read_runtime_counters, (rtp_runtime_counters *counters), (counters))
FORWARD(rtp_error, rtp_self_test, (void *memory, size_t size), (memory, size))

FORWARD(rtp_error, rtp_fill_config, (rtp_config *config), (config))
FORWARD(size_t, rtp_memory_size, (const rtp_config *config), (config))
FORWARD(rtp_error, rtp_create, (const rtp_config *config, void *memory, size_t size, rtp_planner **planner),
        (config, memory, size, planner))
FORWARD(void, rtp_destroy, (rtp_planner *planner), (planner))
FORWARD(rtp_error, rtp_reset, (rtp_planner *planner), (planner))
FORWARD(size_t, rtp_trajectory_capacity, (const rtp_planner *planner), (planner))
FORWARD(rtp_error, rtp_plan,
        (rtp_planner *planner, const rtp_situation *situation, rtp_state *trajectory, size_t capacity, rtp_result *result),
        (planner, situation, trajectory, capacity, result))
FORWARD(rtp_error, rtp_get_maneuver, (const rtp_planner *planner, rtp_encounter *encounters, size_t capacity, size_t *count),
        (planner, encounters, capacity, count))
FORWARD(rtp_error, rtp_get_alternatives, (const rtp_planner *planner, rtp_alternative *alternatives, size_t capacity, size_t *count),
        (planner, alternatives, capacity, count))
FORWARD(rtp_error, rtp_get_conflict, (const rtp_planner *planner, int32_t *ids, size_t capacity, size_t *count),
        (planner, ids, capacity, count))
FORWARD(rtp_error, rtp_get_reason, (const rtp_planner *planner, char *text, size_t capacity), (planner, text, capacity))
FORWARD(size_t, rtp_record_capacity, (const rtp_planner *planner), (planner))
FORWARD(rtp_error, rtp_record_start, (const rtp_planner *planner, void *buffer, size_t capacity, size_t *written),
        (planner, buffer, capacity, written))
FORWARD(rtp_error, rtp_record_cycle, (const rtp_planner *planner, void *buffer, size_t capacity, size_t *written),
        (planner, buffer, capacity, written))

FORWARD(rtp_error, rtp_frame_fill_config, (rtp_frame_config *config), (config))
FORWARD(size_t, rtp_frame_memory_size, (const rtp_frame_config *config), (config))
FORWARD(rtp_error, rtp_frame_create, (const rtp_frame_config *config, void *memory, size_t size, rtp_frame **frame),
        (config, memory, size, frame))
FORWARD(void, rtp_frame_destroy, (rtp_frame *frame), (frame))
FORWARD(rtp_error, rtp_frame_set_path, (rtp_frame *frame, const rtp_path_point *path, size_t count, double *length),
        (frame, path, count, length))
FORWARD(rtp_error, rtp_frame_pose_at, (const rtp_frame *frame, double s, rtp_path_pose *pose), (frame, s, pose))
FORWARD(rtp_error, rtp_frame_to_world, (const rtp_frame *frame, double s, double r, rtp_point *point), (frame, s, r, point))
FORWARD(rtp_error, rtp_frame_to_frenet, (const rtp_frame *frame, double x, double y, rtp_frenet_point *point),
        (frame, x, y, point))

FORWARD(rtp_error, rtp_partition_fill_config, (rtp_partition_config *config), (config))
FORWARD(size_t, rtp_partition_memory_size, (const rtp_partition_config *config), (config))
FORWARD(rtp_error, rtp_partition_create, (const rtp_partition_config *config, void *memory, size_t size, rtp_partition **partition),
        (config, memory, size, partition))
FORWARD(void, rtp_partition_destroy, (rtp_partition *partition), (partition))
FORWARD(rtp_error, rtp_partition_load, (rtp_partition *partition, const rtp_traffic *traffic), (partition, traffic))
FORWARD(size_t, rtp_partition_peak_cells, (const rtp_partition *partition), (partition))
FORWARD(rtp_error, rtp_partition_trapezes, (const rtp_partition *partition, rtp_trapeze *trapezes, size_t capacity, size_t *count),
        (partition, trapezes, capacity, count))
FORWARD(rtp_error, rtp_partition_cells_at,
        (rtp_partition *partition, double time, int32_t *cells, size_t capacity, rtp_listing *listing),
        (partition, time, cells, capacity, listing))
FORWARD(rtp_error, rtp_partition_locate,
        (rtp_partition *partition, double s, double r, double time, int32_t *cells, size_t capacity, rtp_listing *listing),
        (partition, s, r, time, cells, capacity, listing))
FORWARD(rtp_error, rtp_partition_cell_of,
        (rtp_partition *partition, int32_t trapeze, const rtp_side *sides, size_t count, int32_t *cell),
        (partition, trapeze, sides, count, cell))
FORWARD(rtp_error, rtp_partition_signature_of,
        (rtp_partition *partition, int32_t cell, int32_t *trapeze, rtp_side *sides, size_t capacity),
        (partition, cell, trapeze, sides, capacity))
FORWARD(rtp_error, rtp_partition_polygon,
        (rtp_partition *partition, int32_t cell, double time, rtp_frenet_point *corners, size_t capacity, rtp_listing *listing),
        (partition, cell, time, corners, capacity, listing))
FORWARD(rtp_error, rtp_partition_adjacent, (rtp_partition *partition, int32_t first, int32_t second, double time, bool *adjacent),
        (partition, first, second, time, adjacent))
FORWARD(rtp_error, rtp_partition_successors,
        (rtp_partition *partition, int32_t cell, int32_t sample, int32_t *cells, size_t capacity, rtp_listing *listing),
        (partition, cell, sample, cells, capacity, listing))
FORWARD(rtp_error, rtp_partition_cells, (rtp_partition *partition, int32_t *cells, size_t capacity, rtp_listing *listing),
        (partition, cells, capacity, listing))
FORWARD(rtp_error, rtp_partition_neighbours,
        (rtp_partition *partition, int32_t cell, int32_t *cells, size_t capacity, rtp_listing *listing),
        (partition, cell, cells, capacity, listing))
FORWARD(rtp_error, rtp_partition_validity_set,
        (rtp_partition *partition, int32_t first, int32_t second, rtp_time_window *windows, size_t capacity,
         rtp_listing *listing),
        (partition, first, second, windows, capacity, listing))
FORWARD(rtp_error, rtp_partition_discrete_margin,
        (rtp_partition *partition, const int32_t *path, size_t count, rtp_time_margin *margin), (partition, path, count, margin))
FORWARD(rtp_error, rtp_partition_continuous_margin,
        (rtp_partition *partition, const int32_t *path, size_t count, const double *times, rtp_time_margin *margin),
        (partition, path, count, times, margin))

FORWARD(rtp_error, rtp_scene_fill_config, (rtp_scene_config *config), (config))
FORWARD(size_t, rtp_scene_memory_size, (const rtp_scene_config *config), (config))
FORWARD(rtp_error, rtp_scene_create, (const rtp_scene_config *config, void *memory, size_t size, rtp_scene_planner **planner),
        (config, memory, size, planner))
FORWARD(void, rtp_scene_destroy, (rtp_scene_planner *planner), (planner))
FORWARD(rtp_error, rtp_scene_prepare, (rtp_scene_planner *planner, const rtp_scene *scene), (planner, scene))
FORWARD(rtp_error, rtp_scene_solve,
        (rtp_scene_planner *planner, const rtp_scene *scene, const rtp_scene_options *options, rtp_scene_result *result),
        (planner, scene, options, result))
FORWARD(rtp_error, rtp_scene_solve_along,
        (rtp_scene_planner *planner, const rtp_scene *scene, rtp_partition *partition, const int32_t *path, size_t count,
         const rtp_scene_options *options, rtp_scene_result *result),
        (planner, scene, partition, path, count, options, result))
FORWARD(rtp_error, rtp_scene_get_states, (const rtp_scene_planner *planner, double *states, size_t capacity, size_t *count),
        (planner, states, capacity, count))
FORWARD(rtp_error, rtp_scene_get_controls, (const rtp_scene_planner *planner, double *controls, size_t capacity, size_t *count),
        (planner, controls, capacity, count))
FORWARD(rtp_error, rtp_scene_get_sides, (const rtp_scene_planner *planner, rtp_side *sides, size_t capacity, size_t *count),
        (planner, sides, capacity, count))
FORWARD(rtp_error, rtp_scene_get_maneuver,
        (const rtp_scene_planner *planner, rtp_encounter *encounters, size_t capacity, size_t *count),
        (planner, encounters, capacity, count))
FORWARD(rtp_error, rtp_scene_get_conflict, (const rtp_scene_planner *planner, int32_t *ids, size_t capacity, size_t *count),
        (planner, ids, capacity, count))
FORWARD(rtp_error, rtp_scene_get_reason, (const rtp_scene_planner *planner, char *text, size_t capacity),
        (planner, text, capacity))
