/* The junction of docs/integration.md, which quotes this file. It drives up to the junction, and prints what blocks it there. */
#include <math.h>

#include "check.h"

enum { CYCLES = 150 };

static char memory[8 << 20];

static rtp_predicted_state crossing_car_at(double time)
{
    return (rtp_predicted_state){sizeof(rtp_predicted_state), .time = time, .x = 58, .y = 10 * (time - 8), .heading = acos(0)};
}

static void print_blockage(rtp_result result)
{
    switch (result.blocked) {
    case RTP_BLOCKED_NONE: break; /* It is moving, is about to, or is at its goal. */
    case RTP_BLOCKED_OBSTACLE: printf("blocked by obstacle %d\n", result.blocker); break;
    case RTP_BLOCKED_STOP_LINE: printf("blocked by line %d\n", result.blocker); break;
    case RTP_BLOCKED_CORNER: puts("blocked by a corner or a narrow place"); break;
    case RTP_BLOCKED_ROAD_END: puts("blocked by the end of the path"); break;
    }
}

int main(void)
{
    rtp_config config = rtp_default_config();
    rtp_planner *planner;
    ACCEPTED(rtp_create(&config, memory, sizeof memory, &planner));

    rtp_state ego = {sizeof ego, .x = 25, .speed = 5};
    rtp_path_point path[] = {
        {sizeof *path, .x = 0, .left = 5.25, .right = 1.75, .oncoming_left = 3.5},
        {sizeof *path, .x = 300, .left = 5.25, .right = 1.75, .oncoming_left = 3.5},
    };
    rtp_predicted_state crossing[2];
    rtp_predicted_state queue_end = {sizeof queue_end, .x = 69};
    rtp_obstacle traffic[] = {
        {sizeof *traffic, .id = 7, .kind = RTP_OBSTACLE_MOVING, .length = 4.5, .width = 1.8, .states = crossing, .state_count = 2,
         .type = RTP_TYPE_VEHICLE, .marks = RTP_MARK_PRIORITY},
        {sizeof *traffic, .id = 8, .kind = RTP_OBSTACLE_FIXED, .length = 4.5, .width = 1.8, .states = &queue_end, .state_count = 1,
         .type = RTP_TYPE_VEHICLE},
    };
    rtp_stop_line lines[] = {
        {sizeof *lines, .id = 1, .kind = RTP_LINE_STOP_SIGN, .distance = 50, .until = INFINITY},
        {sizeof *lines, .id = 2, .kind = RTP_LINE_KEEP_CLEAR, .distance = 51, .end_distance = 65, .until = INFINITY},
    };
    rtp_situation situation = {sizeof situation, .ego = &ego, .path = path, .path_count = 2,
                               .obstacles = traffic, .obstacle_count = 2, .stop_lines = lines, .stop_line_count = 2};

    rtp_state trajectory[128] = {{.size = sizeof *trajectory}};
    rtp_result result = {.size = sizeof result};
    for (int cycle = 0; cycle < CYCLES; cycle++) {
        crossing[0] = crossing_car_at(ego.time), crossing[1] = crossing_car_at(ego.time + 8);
        ACCEPTED(rtp_plan(planner, &situation, trajectory, COUNT(trajectory), &result));
        CHECK(cycle > 0 || result.blocked == RTP_BLOCKED_NONE);
        ego = trajectory[1];
    }
    print_blockage(result);
    return 0;
}
