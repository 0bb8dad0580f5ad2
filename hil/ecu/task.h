/* The task without its socket and its timer: datagrams and periods go in, and answers come out. */
#ifndef ECU_TASK_H
#define ECU_TASK_H

#include "message.h"
#include "recorder.h"

enum { TASK_MAX_STATES = 4096, TASK_MAX_ENCOUNTERS = 4096, TASK_MAX_REASON = 4096 };

typedef struct task_settings {
    void *memory; /* For the planner. */
    size_t memory_size;
    int64_t stale_after; /* Microseconds. */
    recorder *recorder;  /* Or null. */
    void (*send)(const uint8_t *datagram, size_t size);
} task_settings;

/* All that the task knows about one session of a rig. */
typedef struct task_drive {
    uint32_t session;
    uint8_t copies;
    bool lock_step;     /* The rig's steps stand in for the timer, and their stamps for the clock. */
    bool fresh;         /* The request has not been taken up yet. */
    bool stopping;
    uint32_t whole;     /* The counter of the request. */
    int64_t cycle;      /* The number of plans since the planner was reset. */
    int64_t planned_at; /* Microseconds. */
    size_t plan_count;
    double braking;     /* For a stop along that plan. m/s². */
    link_header answer; /* Of the last answer, which a repeated step gets again. */
} task_drive;

typedef struct task {
    task_settings settings;
    wire_status status;
    task_drive drive;
    uint32_t last_session; /* The rig's session before this one, whose stragglers are stale. */
    uint32_t own_session;
    rtp_config defaults, config;
    rtp_planner *planner;
    link_assembly assembly;
    request request;
    message_writer answer;
    rtp_state plan[TASK_MAX_STATES], stop[TASK_MAX_STATES];
    rtp_encounter encounters[TASK_MAX_ENCOUNTERS];
    int32_t conflict[TASK_MAX_ENCOUNTERS];
} task;

/* The monotonic clock. Microseconds. */
int64_t task_clock(void);

/* Runs the library's self-test and creates a planner with the default configuration. */
rtp_error task_start(task *self, task_settings settings);

/* Counts a datagram, and returns whether it is from the current rig, to whose address answers then go. */
bool task_admit(task *self, const uint8_t *datagram, size_t size, link_header *header);

/* Acts on a datagram that was admitted. */
void task_receive(task *self, const link_header *header, const uint8_t *payload);

/* One period of the timer, at a time of task_clock. Not for a drive in lock-step. */
void task_period(task *self, int64_t now);

#endif
