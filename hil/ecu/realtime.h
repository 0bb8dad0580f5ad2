/* What makes the calling thread a real-time one. */
#ifndef ECU_REALTIME_H
#define ECU_REALTIME_H

/* Locks memory, pins the thread and gives it a SCHED_FIFO priority. What the system refuses gets a message, and the task
 * goes on without it. Call it last in start-up: threads that exist by then keep the ordinary scheduler and every core. */
void realtime_enter(long priority, long cpu);

#endif
