/* The trajectory for stale input. It needs no prediction and no planner, since neither can be trusted then. */
#ifndef ECU_STOP_H
#define ECU_STOP_H

#include <rtplanner.h>

/* Follows the plan until `time`, then brakes along its line at `braking`, or harder where the plan does. Writes states at
 * the plan's own spacing until the vehicle stands, at most `capacity`, and returns their number. The plan has two or more. */
size_t stop_along(const rtp_state *plan, size_t count, double time, double braking, rtp_state *stop, size_t capacity);

#endif
