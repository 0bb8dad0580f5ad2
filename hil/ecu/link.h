/* Messages over UDP: the datagram's layout, cutting a message into datagrams, and putting it together again. */
#ifndef ECU_LINK_H
#define ECU_LINK_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#if __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "The link is little-endian, and its structs are copied as they lie in memory."
#endif

enum {
    LINK_MAGIC = 0x4C505452, /* "RTPL" */
    LINK_VERSION = 1,
    LINK_FRAGMENT = 1408, /* With the header and the checksum it fits one Ethernet frame. Bytes. */
    LINK_MAX_FRAGMENTS = 2048,
    LINK_MAX_MESSAGE = LINK_MAX_FRAGMENTS * LINK_FRAGMENT,
    LINK_MAX_COPIES = 8
};

enum link_type {
    LINK_SITUATION = 1,      /* Planned in the task's next period. */
    LINK_HELD_SITUATION = 2, /* Planned at the next step. */
    LINK_STEP = 3,           /* Runs one period at its time stamp, once the situation with its counter is whole. */
    LINK_RESTART = 4,        /* Makes the task forget all, as a power cycle would. */
    LINK_ANSWER = 5
};

/* The payload follows, and then a CRC-32C of both. */
typedef struct link_header {
    uint32_t magic;
    uint16_t version;
    uint8_t type;
    uint8_t copies;   /* How often the sender sends each datagram. The task answers with as many. */
    uint32_t session; /* Not 0. A new one starts a new drive. */
    uint32_t counter; /* Of the sender's messages in this session, from 1. */
    int64_t stamp;    /* The sender's clock. Microseconds. */
    uint32_t message_length;
    uint16_t fragment; /* The payload starts at fragment * LINK_FRAGMENT in the message. */
    uint16_t length;   /* Of the payload. */
} link_header;

enum { LINK_MAX_DATAGRAM = sizeof(link_header) + LINK_FRAGMENT + sizeof(uint32_t) };

/* What became of a datagram. All but the first are dropped. */
typedef enum link_verdict {
    LINK_ACCEPTED,
    LINK_SHORT,
    LINK_CORRUPT,
    LINK_WRONG_VERSION,
    LINK_STALE,
    LINK_REPEATED,
    LINK_VERDICTS
} link_verdict;

/* The one message that is being put together. A newer message takes the place of an unfinished one. */
typedef struct link_assembly {
    link_header first;
    size_t missing;
    bool seen[LINK_MAX_FRAGMENTS];
    uint8_t bytes[LINK_MAX_MESSAGE];
} link_assembly;

uint32_t link_checksum(const uint8_t *bytes, size_t size);

/* Checks a datagram on its own. If it is accepted, its payload is the header's length of bytes after the header. */
link_verdict link_parse(const uint8_t *datagram, size_t size, link_header *header);

/* Adds an accepted datagram. If this accepts it too and nothing is missing then, the message has just become whole. */
link_verdict link_assemble(link_assembly *assembly, const link_header *header, const uint8_t *payload);

size_t link_fragment_count(size_t message_length);

/* Writes the datagram for header.fragment of a message, and returns its size. It fills in the magic, version and length. */
size_t link_write(link_header header, const uint8_t *message, uint8_t datagram[LINK_MAX_DATAGRAM]);

#endif
