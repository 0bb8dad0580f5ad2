/* The task's UDP socket: whom it hears, which address it answers from, and what the kernel drops on the way in. */
#ifndef ECU_ENDPOINT_H
#define ECU_ENDPOINT_H

#include <netinet/in.h>
#include <stdbool.h>
#include <stdint.h>
#include <sys/socket.h>

#include "options.h"

typedef union address {
    struct sockaddr any;
    struct sockaddr_in v4;
    struct sockaddr_in6 v6;
} address;

/* The two ends of a datagram that has arrived. An answer goes back between the same two. */
typedef struct route {
    address remote;
    address local; /* Without a port. Its family is AF_UNSPEC if the kernel is to choose. */
} route;

typedef struct endpoint {
    int socket;
    address peer;   /* The one host that is heard. Its family is AF_UNSPEC if all are. */
    uint32_t drops; /* The kernel's count when it was last read. */
} endpoint;

/* Ends the process with a message if an address is wrong or cannot be bound. */
endpoint endpoint_open(const options *given);

/* Prints the address and the port that it listens on. */
void endpoint_announce(const endpoint *self);

/* Returns the size of the next datagram, or -1 if none is waiting. */
ssize_t endpoint_receive(const endpoint *self, uint8_t *datagram, size_t capacity, route *from);

bool endpoint_hears(const endpoint *self, const route *from);

/* A datagram that the system cannot take now is lost like any other. */
void endpoint_send(const endpoint *self, const route *to, const uint8_t *datagram, size_t size);

/* How many datagrams the kernel has dropped since the last call, nearly always because the receive buffer was full. */
uint32_t endpoint_new_drops(endpoint *self);

#endif
