#include "stop.h"

#include <math.h>

static double between(double from, double to, double share) { return from + (to - from) * share; }

/* The pose `along` metres past plan[*index], which moves on as its segments are used up. Past the end the line is straight. */
static rtp_state pose_along(const rtp_state *plan, size_t count, size_t *index, double *along)
{
    for (; *index + 1 < count; ++*index) {
        const rtp_state *from = &plan[*index], *to = from + 1;
        double dx = to->x - from->x, dy = to->y - from->y, length = sqrt(dx * dx + dy * dy);
        if (*along < length) {
            double share = *along / length;
            return (rtp_state){sizeof *plan, .x = between(from->x, to->x, share), .y = between(from->y, to->y, share),
                               .heading = between(from->heading, to->heading, share),
                               .curvature = between(from->curvature, to->curvature, share)};
        }
        *along -= length;
    }

    const rtp_state *last = &plan[count - 1];
    return (rtp_state){sizeof *plan, .x = last->x + *along * cos(last->heading), .y = last->y + *along * sin(last->heading),
                       .heading = last->heading};
}

size_t stop_along(const rtp_state *plan, size_t count, double time, double braking, rtp_state *stop, size_t capacity)
{
    size_t first = 0;
    while (first + 1 < count && plan[first].time < time) first++;

    double step = plan[1].time - plan[0].time, speed = plan[first].speed, along = 0;
    size_t segment = first, written = 0;
    for (; written < first && written < capacity; written++) stop[written] = plan[written];
    for (bool standing = false; written < capacity && !standing; written++) {
        double planned = written + 1 < count ? (plan[written].speed - plan[written + 1].speed) / step : 0;
        double next_speed = fmax(0, speed - fmax(braking, planned) * step);
        stop[written] = pose_along(plan, count, &segment, &along);
        stop[written].time = plan[0].time + (double)written * step;
        stop[written].speed = speed;
        stop[written].acceleration = (next_speed - speed) / step;
        along += (speed + next_speed) / 2 * step;
        standing = speed <= 0;
        speed = next_speed;
    }
    return written;
}
