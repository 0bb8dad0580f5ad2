/* Saves logs without ever making the cycle wait: it writes into a ring, and a thread of ordinary priority writes the disk. */
#ifndef ECU_RECORDER_H
#define ECU_RECORDER_H

#include <rtplanner.h>

typedef struct recorder recorder;

/* Starts the thread. Returns null, with errno set, if the folder cannot be made or written. */
recorder *recorder_start(const char *folder);

/* Begins NAME.rtplog for a planner that is new or reset. A name that is taken gets a number. */
void recorder_begin(recorder *self, const rtp_planner *planner, const char *name);

/* Adds the planner's last cycle. Returns false if it is lost, because the disk has fallen behind or failed. */
bool recorder_add(recorder *self, const rtp_planner *planner);

/* Writes what is left, and ends the thread. */
void recorder_finish(recorder *self);

#endif
