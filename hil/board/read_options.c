/* read-options FILE: checks the board's options file, and prints each option as a line "name value" for the board's init.
 * If anything is wrong it prints nothing but a message, and exits with 2. No value that it prints has a blank in it. */
#define _GNU_SOURCE
#include <arpa/inet.h>
#include <ctype.h>
#include <net/if.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../ecu/options.h"
#include "text_file.h"

typedef struct option {
    const char *name, *value;
    int line;
} option;

/* More than there are names, and none may stand twice. */
enum { MAX_OPTIONS = 32 };

static option given[MAX_OPTIONS];
static size_t given_count;

static const option *find(const char *name)
{
    for (size_t i = 0; i < given_count; i++)
        if (strcmp(given[i].name, name) == 0) return &given[i];
    return NULL;
}

static void require(bool holds, const option *one, const char *rule)
{
    if (!holds) text_refuse(one->line, "%s is '%s', but must be %s", one->name, text_excerpt(one->value), rule);
}

/* Whether the text is an IPv4 address that another host can send to. */
static bool read_host(const char *text, uint32_t *host)
{
    struct in_addr parsed;
    if (inet_pton(AF_INET, text, &parsed) != 1) return false;
    *host = ntohl(parsed.s_addr);
    uint32_t first_byte = *host >> 24;
    return first_byte != 0 && first_byte != IN_LOOPBACKNET && first_byte < 224;
}

/* Whether the text is a host's address and the length of its network's prefix. */
static bool read_static_address(const char *text, uint32_t *host, uint32_t *mask)
{
    char address[INET_ADDRSTRLEN], digits[3], more;
    if (sscanf(text, "%15[0-9.]/%2[0-9]%c", address, digits, &more) != 2 || !read_host(address, host)) return false;
    int length = atoi(digits);
    if (digits[0] == '0' || length > 31) return false;
    *mask = UINT32_MAX << (32 - length);
    bool is_network_or_broadcast = (*host & ~*mask) == 0 || (*host | *mask) == UINT32_MAX;
    return length == 31 || !is_network_or_broadcast;
}

static bool is_interface(const char *text)
{
    return isalpha((unsigned char)*text) && strlen(text) < IF_NAMESIZE && strcmp(text, "lo") != 0
        && !text[strspn(text, "abcdefghijklmnopqrstuvwxyz0123456789")];
}

static void check(const option *one)
{
    const char *name = one->name, *value = one->value;
    const number_option *number = options_find_number(name);
    uint32_t host, mask;
    long whole;
    if (number) {
        if (!options_read_number(number, value, &whole))
            text_refuse(one->line, "%s is '%s', but must be a whole number from %ld to %ld", name, text_excerpt(value),
                        number->least, number->most);
    } else if (strcmp(name, "address") == 0) {
        require(strcmp(value, "loopback") == 0 || strcmp(value, "dhcp") == 0 || read_static_address(value, &host, &mask), one,
                "loopback, dhcp, or a host's IPv4 address with the length of its prefix, such as 192.0.2.10/24");
    } else if (strcmp(name, "gateway") == 0 || strcmp(name, "peer") == 0) {
        require(read_host(value, &host), one, "the IPv4 address of another host, such as 192.0.2.20");
    } else if (strcmp(name, "interface") == 0) {
        require(is_interface(value), one, "the name of a network interface, such as eth0");
    } else if (strcmp(name, "watchdog") == 0) {
        require(strcmp(value, "on") == 0 || strcmp(value, "off") == 0, one, "on or off");
    } else if (strcmp(name, "record") == 0) {
        text_refuse(one->line, "the board writes to no disk, so it cannot record; use 'rtplan run --record' on the rig");
    } else {
        text_refuse(one->line, "there is no option '%s'; there are address, gateway, interface, watchdog, port, peer, "
                    "period-ms, stale-ms, priority, cpu, memory-mb and buffer-kb", text_excerpt(name));
    }
}

static void check_together(void)
{
    const option *address = find("address"), *gateway = find("gateway");
    uint32_t host, mask, router;
    if (!address) text_refuse(0, "it has no line for the address, such as: address = 192.0.2.10/24");
    if (!gateway) return;
    if (!read_static_address(address->value, &host, &mask))
        text_refuse(gateway->line, "a gateway needs a static address, but address is '%s'", address->value);
    require(read_host(gateway->value, &router) && router != host && (router & mask) == (host & mask), gateway,
            "another host in the network of the address");
}

static char *trimmed(char *text)
{
    char *end = text + strlen(text);
    while (end > text && end[-1] == ' ') *--end = 0;
    return text + strspn(text, " ");
}

static char *unquoted(char *text)
{
    size_t length = strlen(text);
    if (length < 2 || !strchr("\"'", *text) || text[length - 1] != *text) return text;
    text[length - 1] = 0;
    return trimmed(text + 1);
}

static void take_line(char *text, int line)
{
    text = trimmed(strsep(&text, "#"));
    if (!*text) return;
    if (!strchr(text, '=')) text_refuse(line, "'%s' must have the form: name = value", text_excerpt(text));
    for (char *letter = text; *letter; letter++) *letter = (char)tolower((unsigned char)*letter);

    option one = {.name = trimmed(strsep(&text, "=")), .line = line};
    one.value = unquoted(trimmed(text));
    check(&one);
    const option *earlier = find(one.name);
    if (earlier) text_refuse(line, "%s is already set in line %d", one.name, earlier->line);
    given[given_count++] = one;
}

int main(int argc, char **argv)
{
    if (argc != 2) return fputs("Usage: read-options FILE\n", stderr), EXIT_BAD_INPUT;
    char *rest = text_read(argv[1]);
    for (int line = 1; rest; line++) take_line(strsep(&rest, "\n"), line);
    check_together();
    for (size_t i = 0; i < given_count; i++) printf("%s %s\n", given[i].name, given[i].value);
    return EXIT_SUCCESS;
}
