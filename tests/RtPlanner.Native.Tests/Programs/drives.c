/* Prints one hash of all that the planner answers in some varied closed-loop drives. */
#include <inttypes.h>

#include "traffic.h"

enum { DRIVES = 4, CYCLES = 60 };

/* A car, a bus, a shuttle, and a car whose budget ends before most searches do. */
static rtp_config vehicle(int kind)
{
    rtp_config c = rtp_default_config();
    if (kind == 1) {
        c.length = 11.6, c.width = 2.5, c.rear_overhang = 3.1, c.wheelbase = 5.8;
        c.max_power = 13, c.comfort_acceleration = 1.1, c.comfort_braking = 1.9, c.comfort_jerk = 1.8;
    }
    if (kind == 2) c.max_speed = 7, c.cruise_speed = 6, c.max_steering = 0.5, c.steps = 12, c.short_steps = 4;
    if (kind == 3) c.work_limit = 16000;
    return c;
}

int main(void)
{
    static traffic t = {.random = 2026};
    static unsigned char record[1 << 17];
    uint64_t hash = 14695981039346656037u;
    int outcomes[RTP_OUTCOME_EMERGENCY + 1] = {0};
    for (int drive = 0; drive < DRIVES; drive++) {
        rtp_planner *planner = create_planner(vehicle(drive));
        double noise = drive % 2 * 0.02;
        start_drive(&t);
        for (int cycle = 0; cycle < CYCLES; cycle++) {
            t.situation.alternatives = cycle % 10 == 0 ? 2 : 0;
            ACCEPTED(plan(planner, &t));
            outcomes[t.result.outcome]++;

            /* A record holds the trajectory, the result, the maneuver and the reasons, with zeros for padding. */
            size_t count;
            ACCEPTED(rtp_record_cycle(planner, record, sizeof record, &count));
            for (size_t i = 0; i < count; i++) hash = (hash ^ record[i]) * 1099511628211u;

            t.ego = t.trajectory[1];
            t.ego.x += uniform(&t, -noise, noise);
            t.ego.y += uniform(&t, -noise, noise);
            predict(&t);
        }
    }

    CHECK(outcomes[RTP_OUTCOME_OPTIMAL] > 0 && outcomes[RTP_OUTCOME_DEGRADED] + outcomes[RTP_OUTCOME_EMERGENCY] > 0);
    return printf("%016" PRIx64 "\n", hash) < 0;
}
