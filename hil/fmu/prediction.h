/* The planner takes predictions, and a rig has only the present. Each object is taken to keep its speed and yaw rate. */
#ifndef PREDICTION_H
#define PREDICTION_H

#include "values.h"

/* With the default horizon, the chords of a turn at 10 m/s and 0.3 rad/s are then within 4 cm of its arc. */
enum { TURN_INTERVALS = 32 };

typedef struct predictions {
    rtp_obstacle obstacles[OBJECTS_CAPACITY];
    rtp_predicted_state states[OBJECTS_CAPACITY][TURN_INTERVALS + 1];
} predictions;

/* Writes an obstacle for each object in use, predicted from all->time on. */
void predict(const values *all, predictions *out);

#endif
