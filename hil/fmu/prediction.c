#include "prediction.h"

#include <math.h>

/* After turning by 2a, the object has moved by the chord v t sin(a) / a, in the direction of its first heading plus a. */
static rtp_predicted_state state_after(const object *o, double now, double duration)
{
    double half_turn = o->yaw_rate * duration / 2;
    double chord = o->speed * duration * (half_turn == 0 ? 1 : sin(half_turn) / half_turn);
    return (rtp_predicted_state){
        .size = sizeof(rtp_predicted_state),
        .time = now + duration,
        .x = o->x + chord * cos(o->heading + half_turn),
        .y = o->y + chord * sin(o->heading + half_turn),
        .heading = o->heading + 2 * half_turn,
    };
}

void predict(const values *all, predictions *out)
{
    /* No plan is longer than this, because its intervals are at most config.step long. */
    double horizon = all->config.steps * all->config.step;
    for (int i = 0; i < all->object_count; i++) {
        const object *o = &all->objects[i];
        rtp_obstacle *obstacle = &out->obstacles[i];
        int intervals = 0;
        if (o->speed != 0) intervals = 1;
        if (o->yaw_rate != 0) intervals = TURN_INTERVALS;

        *obstacle = o->obstacle;
        obstacle->kind = intervals ? RTP_OBSTACLE_MOVING : RTP_OBSTACLE_FIXED;
        obstacle->states = out->states[i];
        obstacle->state_count = (size_t)intervals + 1;
        out->states[i][0] = state_after(o, all->time, 0);
        for (int k = 1; k <= intervals; k++) out->states[i][k] = state_after(o, all->time, horizon * k / intervals);
    }
}
