/* From an instance's inputs to its outputs. */
#ifndef CYCLE_H
#define CYCLE_H

#include "prediction.h"

/* Plans from the inputs at all->time. If they are bad, only all->rejection and all->rejected_cycles change. */
rtp_error_code cycle_plan(rtp_planner *planner, values *all, predictions *scratch);

/* Sets the command from the trajectory that is in force at all->time, the end of a step of this duration. */
void cycle_command(values *all, double duration);

#endif
