/* One cycle of a vehicle: a parked car blocks the lane, and the other lane belongs to oncoming traffic. */
#include <rtplanner.h>
#include <stdio.h>

static char memory[16 << 20]; /* Several times rtp_memory_size(), which leaves room for larger settings. */

int main(void)
{
    rtp_config config = rtp_default_config();
    rtp_planner *planner;
    rtp_error error = rtp_create(&config, memory, sizeof memory, &planner);
    if (error.code) return fprintf(stderr, "%s\n", error.message), 1;

    rtp_state ego = {sizeof ego, .speed = 12};
    rtp_path_point path[] = {
        {sizeof *path, .x = -10, .left = 5.25, .right = 1.75, .oncoming_left = 3.5},
        {sizeof *path, .x = 300, .left = 5.25, .right = 1.75, .oncoming_left = 3.5},
    };
    rtp_predicted_state place = {sizeof place, .x = 50, .y = -0.5};
    rtp_obstacle car = {sizeof car, .id = 7, .kind = RTP_OBSTACLE_FIXED, .length = 4.5, .width = 1.8,
                        .states = &place, .state_count = 1};
    rtp_situation situation = {sizeof situation, .ego = &ego, .path = path, .path_count = 2, .obstacles = &car, .obstacle_count = 1};

    rtp_state trajectory[256] = {{.size = sizeof *trajectory}};
    rtp_result result = {.size = sizeof result};
    error = rtp_plan(planner, &situation, trajectory, 256, &result);
    if (error.code) return fprintf(stderr, "%s\n", error.message), 1;

    char reason[256];
    rtp_get_reason(planner, reason, sizeof reason);
    printf("%s\n", reason);
    for (int i = 0; i < result.count; i += 10)
        printf("%4.1f s  x %5.1f m  y %4.1f m  %4.1f m/s\n", trajectory[i].time, trajectory[i].x, trajectory[i].y, trajectory[i].speed);
    return 0;
}
