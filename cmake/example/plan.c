/* The paper's overtake: a slow car ahead, and a faster one coming up in the passing lane. With no time margin the ego
 * slips out in front of the faster car. With a margin of 1 s it lets that car go by first. */
#include <rtplanner.h>
#include <stdio.h>
#include <stdlib.h>

enum { STEPS = 10 };

static void check(rtp_error error)
{
    if (!error.code) return;
    fprintf(stderr, "%s\n", error.message);
    exit(1);
}

int main(void)
{
    rtp_scene_config config = rtp_scene_default_config();
    size_t size = rtp_scene_memory_size(&config);
    void *memory = malloc(size);
    rtp_scene_planner *planner;
    check(rtp_scene_create(&config, memory, size, &planner));

    double slow_s[STEPS + 1], slow_r[STEPS + 1], fast_s[STEPS + 1], fast_r[STEPS + 1];
    for (int p = 0; p <= STEPS; p++) {
        slow_s[p] = 30 + 14 * p, slow_r[p] = 0;
        fast_s[p] = -19 + 24 * p, fast_r[p] = 3.5;
    }
    rtp_scene_obstacle cars[] = {
        {sizeof *cars, .id = 1, .half_length = 5, .half_width = 2, .s = slow_s, .r = slow_r},
        {sizeof *cars, .id = 2, .half_length = 5, .half_width = 2, .s = fast_s, .r = fast_r},
    };
    rtp_road_station road[] = {{sizeof *road, .s = 0, .right = -1, .left = 4.5}, {sizeof *road, .s = 1000, .right = -1, .left = 4.5}};
    rtp_traffic traffic = {
        sizeof traffic, .step = 1, .steps = STEPS, .road = road, .road_count = 2, .obstacles = cars, .obstacle_count = 2,
    };
    rtp_scene scene = {
        sizeof scene, .traffic = &traffic, .speed = 20, .target_speed = 20,
        .max_speed = 35, .min_accel = -5, .max_accel = 2.5, .max_lateral_accel = 2.5, .max_slope = 0.2,
        .speed_weight = 1, .lateral_speed_weight = 1, .offset_weight = 1,
    };

    for (int margin = 0; margin <= 1; margin++) {
        rtp_scene_result result = {.size = sizeof result};
        char maneuver[256];
        scene.min_margin = margin;
        check(rtp_scene_solve(planner, &scene, NULL, &result));
        check(rtp_scene_get_reason(planner, maneuver, sizeof maneuver));
        printf("Margin of at least %d s: cost %.2f, margin %g s\n  %s\n", margin, result.cost, result.margin, maneuver);
        if (result.status != RTP_STATUS_OPTIMAL) return 1;
    }

    rtp_scene_destroy(planner);
    free(memory);
    return 0;
}
