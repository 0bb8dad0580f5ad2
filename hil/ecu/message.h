/* What messages hold: sections, each an array of one of the library's structs without its size field. */
#ifndef ECU_MESSAGE_H
#define ECU_MESSAGE_H

#include <rtplanner.h>

#include "link.h"

enum section_tag {
    SECTION_CONFIG = 1,
    SECTION_EGO = 2,
    SECTION_PATH = 3,
    SECTION_OBSTACLES = 4,
    SECTION_STATES = 5,
    SECTION_OCCUPANCIES = 6,
    SECTION_VERTICES = 7,
    SECTION_STOP_LINES = 8,
    SECTION_SIDE_RULES = 9,
    SECTION_GOAL = 10,
    SECTION_WISHES = 11,
    SECTION_NAME = 12,
    SECTION_TRAJECTORY = 64,
    SECTION_RESULT = 65,
    SECTION_MANEUVER = 66,
    SECTION_ALTERNATIVES = 67,
    SECTION_CONFLICT = 68,
    SECTION_REASON = 69,
    SECTION_CYCLE = 70,
    SECTION_RELEASE = 71,
    SECTION_STATUS = 72
};

/* Where the library's structs have pointers, a message has ranges of another section. */
typedef struct wire_obstacle {
    size_t size;
    int32_t id;
    rtp_obstacle_kind kind;
    double length, width, probability;
    uint32_t first, count;
    rtp_obstacle_type type;
    uint32_t marks;
} wire_obstacle;

typedef struct wire_occupancy {
    size_t size;
    double from, until;
    uint32_t first_vertex, vertex_count;
} wire_occupancy;

typedef struct wire_wishes {
    size_t size;
    double desired_speed;
    int64_t alternatives;
    double friction, gradient, following_time;
} wire_wishes;

typedef enum task_state {
    TASK_STATE_IDLE = 0,     /* Nothing new has come, and there is no trajectory in this answer. */
    TASK_STATE_PLANNED = 1,  /* The answer holds the plan for the situation. */
    TASK_STATE_STOPPING = 2, /* Input is stale. The trajectory brakes to a stop along the last plan. */
    TASK_STATE_REJECTED = 3  /* The situation was wrong, and the reason says how. */
} task_state;

/* In every answer. The counts run from the task's start. */
typedef struct wire_status {
    size_t size;
    uint32_t session, situation; /* The rig's session, and the counter of the last situation that the task took up. */
    task_state state;
    uint32_t plan_microseconds;
    uint64_t periods, overruns, worst_jitter_microseconds, worst_plan_microseconds;
    uint64_t plans, rejections, stops, unrecorded;
    uint64_t accepted, too_short, corrupt, wrong_version, stale, repeated;
    uint64_t foreign, kernel_drops; /* Datagrams from another host than --peer, and those that never reached the task. */
} wire_status;

enum { REQUEST_NAME = 128, REQUEST_ROOM = 2 * LINK_MAX_MESSAGE };

/* A decoded situation message. Its pointers lead into its own room. */
typedef struct request {
    rtp_config config;
    rtp_situation situation;
    char name[REQUEST_NAME];
    char problem[sizeof(rtp_error)];
    size_t used;
    _Alignas(max_align_t) uint8_t room[REQUEST_ROOM];
} request;

/* Returns false, with the problem in words, if the message is malformed. The values in it are the library's to check. */
bool message_decode(const uint8_t *message, size_t length, const rtp_config *defaults, request *out);

typedef struct message_writer {
    size_t length;
    uint8_t bytes[LINK_MAX_MESSAGE];
} message_writer;

/* Appends plain numbers or bytes. A section that does not fit is left out. */
void message_put_plain(message_writer *writer, enum section_tag tag, const void *values, size_t size, size_t count);

/* Appends structs of the given sizeof, each without its size field. */
void message_put(message_writer *writer, enum section_tag tag, const void *structs, size_t size, size_t count);

#endif
