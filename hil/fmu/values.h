/* The values of all variables of one instance. Generator/Variables.cs maps each variable to a member here. */
#ifndef VALUES_H
#define VALUES_H

#include <rtplanner.h>

#include "table.h"

enum { REASON_CAPACITY = 2048, MESSAGE_CAPACITY = 512 };

/* A road user as a rig reports it. Each cycle adds a prediction to the obstacle. */
typedef struct object {
    rtp_obstacle obstacle;
    double x, y, heading, speed, yaw_rate;
} object;

typedef struct values {
    double time;

    rtp_config config;
    double cycle_period;

    double desired_speed, friction, gradient, following_time;
    struct {
        rtp_state state;
        double steering_angle;
    } ego;
    int32_t path_count, object_count, stop_line_count;
    rtp_path_point path[PATH_CAPACITY];
    object objects[OBJECTS_CAPACITY];
    rtp_stop_line stop_lines[STOP_LINES_CAPACITY];

    struct {
        double acceleration, steering_angle;
    } command;
    rtp_result result;
    char reason[REASON_CAPACITY];
    int32_t rejected_cycles;
    char rejection[MESSAGE_CAPACITY];
    rtp_state trajectory[TRAJECTORY_CAPACITY];
} values;

#endif
