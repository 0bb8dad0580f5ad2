#define _GNU_SOURCE
#include "endpoint.h"

#include <errno.h>
#include <linux/sock_diag.h>
#include <netdb.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* An IPv4 datagram on an IPv6 socket comes with both kinds of packet information. */
typedef struct control_room {
    _Alignas(struct cmsghdr) char bytes[CMSG_SPACE(sizeof(struct in_pktinfo)) + CMSG_SPACE(sizeof(struct in6_pktinfo))];
} control_room;

static socklen_t length_of(const address *place) { return place->any.sa_family == AF_INET6 ? sizeof place->v6 : sizeof place->v4; }

static _Noreturn void refuse(const char *option, const char *text, const char *why)
{
    fprintf(stderr, "rtplan-ecu: %s %s: %s\n", option, text, why);
    exit(EXIT_BAD_INPUT);
}

static address parse_address(const char *option, const char *text, long port)
{
    struct addrinfo wanted = {.ai_flags = AI_NUMERICHOST, .ai_socktype = SOCK_DGRAM}, *found;
    address parsed = {0};
    if (getaddrinfo(text, NULL, &wanted, &found) != 0) refuse(option, text, "it must be an IPv4 or IPv6 address, without a port");
    memcpy(&parsed, found->ai_addr, found->ai_addrlen);
    freeaddrinfo(found);
    *(parsed.any.sa_family == AF_INET6 ? &parsed.v6.sin6_port : &parsed.v4.sin_port) = htons((uint16_t)port);
    return parsed;
}

/* An IPv6 socket sees the IPv4 address a.b.c.d as ::ffff:a.b.c.d. This turns it back, so that addresses can be compared. */
static address unmapped(address place)
{
    if (place.any.sa_family != AF_INET6 || !IN6_IS_ADDR_V4MAPPED(&place.v6.sin6_addr)) return place;
    return (address){.v4 = {.sin_family = AF_INET, .sin_addr.s_addr = place.v6.sin6_addr.s6_addr32[3]}};
}

static bool can_send(const address *host)
{
    if (host->any.sa_family == AF_INET6)
        return !IN6_IS_ADDR_UNSPECIFIED(&host->v6.sin6_addr) && !IN6_IS_ADDR_MULTICAST(&host->v6.sin6_addr);
    in_addr_t number = ntohl(host->v4.sin_addr.s_addr);
    return number != INADDR_ANY && number != INADDR_BROADCAST && !IN_MULTICAST(number);
}

/* A peer that can never be heard would leave the task silent with no hint why. */
static address parse_peer(const char *text, address own)
{
    address peer = unmapped(parse_address("--peer", text, 0));
    bool takes_both_families = own.any.sa_family == AF_INET6 && IN6_IS_ADDR_UNSPECIFIED(&own.v6.sin6_addr);
    if (!can_send(&peer)) refuse("--peer", text, "it must be the address of one host; leave --peer out to hear all");
    if (!takes_both_families && peer.any.sa_family != unmapped(own).any.sa_family)
        refuse("--peer", text, "it must be of the same family as --bind, IPv4 or IPv6, unless that is ::");
    return peer;
}

/* Without CAP_NET_ADMIN the kernel silently cuts the size to net.core.rmem_max. It reports twice what it has granted. */
static void size_receive_buffer(int socket, long kilobytes)
{
    int wanted = (int)kilobytes << 10, doubled = 0;
    if (setsockopt(socket, SOL_SOCKET, SO_RCVBUFFORCE, &wanted, sizeof wanted) != 0)
        setsockopt(socket, SOL_SOCKET, SO_RCVBUF, &wanted, sizeof wanted);
    getsockopt(socket, SOL_SOCKET, SO_RCVBUF, &doubled, &(socklen_t){sizeof doubled});
    if (doubled / 2 < wanted)
        fprintf(stderr, "rtplan-ecu: the receive buffer is capped at %d of %ld KB, so a burst of datagrams may be dropped; "
                        "it needs CAP_NET_ADMIN or 'sysctl net.core.rmem_max=%d'\n", doubled / 2 >> 10, kilobytes, wanted);
}

static bool switch_on(int socket, int level, int option) { return setsockopt(socket, level, option, &(int){1}, sizeof(int)) == 0; }

endpoint endpoint_open(const options *given)
{
    address own = parse_address("--bind", given->bind, given->port);
    endpoint self = {.socket = socket(own.any.sa_family, SOCK_DGRAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0)};
    if (given->peer) self.peer = parse_peer(given->peer, own);

    bool open = self.socket >= 0 && switch_on(self.socket, IPPROTO_IP, IP_PKTINFO)
        && (own.any.sa_family != AF_INET6 || switch_on(self.socket, IPPROTO_IPV6, IPV6_RECVPKTINFO))
        && bind(self.socket, &own.any, length_of(&own)) == 0;
    if (!open) {
        fprintf(stderr, "rtplan-ecu: cannot listen on %s port %ld: %s\n", given->bind, given->port, strerror(errno));
        exit(EXIT_BAD_INPUT);
    }
    size_receive_buffer(self.socket, given->buffer_kb);
    return self;
}

void endpoint_announce(const endpoint *self)
{
    address own = {0};
    char host[NI_MAXHOST] = "", port[NI_MAXSERV] = "";
    getsockname(self->socket, &own.any, &(socklen_t){sizeof own});
    getnameinfo(&own.any, length_of(&own), host, sizeof host, port, sizeof port, NI_NUMERICHOST | NI_NUMERICSERV);
    printf(own.any.sa_family == AF_INET6 ? "listening on [%s]:%s\n" : "listening on %s:%s\n", host, port);
    fflush(stdout);
}

/* The address that a datagram was sent to. For an IPv4 broadcast, ipi_spec_dst is the interface's own address. */
static address destination_of(struct msghdr *message)
{
    address local = {0};
    for (struct cmsghdr *part = CMSG_FIRSTHDR(message); part; part = CMSG_NXTHDR(message, part)) {
        if (part->cmsg_level == IPPROTO_IP && part->cmsg_type == IP_PKTINFO) {
            struct in_pktinfo packet;
            memcpy(&packet, CMSG_DATA(part), sizeof packet);
            return (address){.v4 = {.sin_family = AF_INET, .sin_addr = packet.ipi_spec_dst}};
        }
        if (part->cmsg_level == IPPROTO_IPV6 && part->cmsg_type == IPV6_PKTINFO) {
            struct in6_pktinfo packet;
            memcpy(&packet, CMSG_DATA(part), sizeof packet);
            local.v6.sin6_family = IN6_IS_ADDR_MULTICAST(&packet.ipi6_addr) ? AF_UNSPEC : AF_INET6;
            local.v6.sin6_addr = packet.ipi6_addr;
            local.v6.sin6_scope_id = IN6_IS_ADDR_LINKLOCAL(&packet.ipi6_addr) ? packet.ipi6_ifindex : 0;
        }
    }
    return local;
}

ssize_t endpoint_receive(const endpoint *self, uint8_t *datagram, size_t capacity, route *from)
{
    control_room control;
    struct msghdr message = {.msg_name = &from->remote, .msg_namelen = sizeof from->remote,
                             .msg_iov = &(struct iovec){datagram, capacity}, .msg_iovlen = 1,
                             .msg_control = &control, .msg_controllen = sizeof control};
    ssize_t size = recvmsg(self->socket, &message, 0);
    if (size >= 0) from->local = destination_of(&message);
    return size;
}

bool endpoint_hears(const endpoint *self, const route *from)
{
    const address *peer = &self->peer, sender = unmapped(from->remote);
    if (peer->any.sa_family == AF_UNSPEC) return true;
    if (peer->any.sa_family != sender.any.sa_family) return false;
    if (peer->any.sa_family == AF_INET) return peer->v4.sin_addr.s_addr == sender.v4.sin_addr.s_addr;
    return IN6_ARE_ADDR_EQUAL(&peer->v6.sin6_addr, &sender.v6.sin6_addr)
        && (peer->v6.sin6_scope_id == 0 || peer->v6.sin6_scope_id == sender.v6.sin6_scope_id);
}

static size_t write_control(control_room *control, int level, int type, const void *value, size_t size)
{
    struct cmsghdr header = {.cmsg_len = CMSG_LEN(size), .cmsg_level = level, .cmsg_type = type};
    memcpy(control->bytes, &header, sizeof header);
    memcpy(control->bytes + CMSG_LEN(0), value, size);
    return CMSG_SPACE(size);
}

/* Left to itself, the kernel sends from the interface's first address, and a rig that asked at another discards the answer. */
static size_t choose_source(control_room *control, const address *local)
{
    if (local->any.sa_family == AF_INET) {
        struct in_pktinfo packet = {.ipi_spec_dst = local->v4.sin_addr};
        return write_control(control, IPPROTO_IP, IP_PKTINFO, &packet, sizeof packet);
    }
    if (local->any.sa_family == AF_INET6) {
        struct in6_pktinfo packet = {.ipi6_addr = local->v6.sin6_addr, .ipi6_ifindex = local->v6.sin6_scope_id};
        return write_control(control, IPPROTO_IPV6, IPV6_PKTINFO, &packet, sizeof packet);
    }
    return 0;
}

void endpoint_send(const endpoint *self, const route *to, const uint8_t *datagram, size_t size)
{
    control_room control = {0};
    struct msghdr message = {.msg_name = (void *)&to->remote, .msg_namelen = length_of(&to->remote),
                             .msg_iov = &(struct iovec){(void *)datagram, size}, .msg_iovlen = 1,
                             .msg_control = &control, .msg_controllen = choose_source(&control, &to->local)};
    sendmsg(self->socket, &message, 0);
}

/* SO_RXQ_OVFL has the same count, but reports it only with a later datagram, and so misses the end of a burst. */
uint32_t endpoint_new_drops(endpoint *self)
{
    uint32_t figures[SK_MEMINFO_VARS] = {0}, before = self->drops;
    if (getsockopt(self->socket, SOL_SOCKET, SO_MEMINFO, figures, &(socklen_t){sizeof figures}) == 0)
        self->drops = figures[SK_MEMINFO_DROPS];
    return self->drops - before;
}
