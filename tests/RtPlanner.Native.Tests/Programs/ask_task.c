/* The smallest rig: it sends the task steps from one address to another. Usage: ask_task FROM TO PORT COUNT WAIT_MS
 * It prints the address that the first answer comes from, or "silence". */
#define _GNU_SOURCE
#include <netdb.h>
#include <poll.h>
#include <unistd.h>

#include "../../../hil/ecu/link.h"
#include "check.h"

static struct addrinfo *parse(const char *host, const char *port)
{
    struct addrinfo wanted = {.ai_flags = AI_NUMERICHOST | AI_NUMERICSERV, .ai_socktype = SOCK_DGRAM}, *found;
    CHECK(getaddrinfo(host, port, &wanted, &found) == 0);
    return found;
}

int main(int argc, char **argv)
{
    CHECK(argc == 6);
    struct addrinfo *from = parse(argv[1], "0"), *to = parse(argv[2], argv[3]);
    int rig = socket(from->ai_family, SOCK_DGRAM, 0);
    CHECK(bind(rig, from->ai_addr, from->ai_addrlen) == 0);
    CHECK(setsockopt(rig, SOL_SOCKET, SO_BROADCAST, &(int){1}, sizeof(int)) == 0);

    uint8_t datagram[LINK_MAX_DATAGRAM];
    for (int i = 1; i <= atoi(argv[4]); i++) {
        link_header step = {.type = LINK_STEP, .copies = 1, .session = (uint32_t)getpid(), .stamp = i};
        CHECK(sendto(rig, datagram, link_write(step, (const uint8_t *)"", datagram), 0, to->ai_addr, to->ai_addrlen) > 0);
    }

    struct sockaddr_storage source;
    socklen_t length = sizeof source;
    char host[NI_MAXHOST];
    if (poll(&(struct pollfd){rig, POLLIN, 0}, 1, atoi(argv[5])) == 0) return puts("silence") < 0;
    CHECK(recvfrom(rig, datagram, sizeof datagram, 0, (struct sockaddr *)&source, &length) > 0);
    CHECK(getnameinfo((struct sockaddr *)&source, length, host, sizeof host, NULL, 0, NI_NUMERICHOST) == 0);
    return puts(host) < 0;
}
