#include "options.h"

#include <errno.h>
#include <getopt.h>
#include <rtplanner.h>
#include <stdio.h>
#include <stdlib.h>

static const char usage[] =
    "Usage: rtplan-ecu --port N [OPTION]...\n"
    "\n"
    "Runs the planner as a cyclic task, for a rig that speaks to it over UDP. The link is not\n"
    "authenticated, and belongs on a bench network.\n"
    "\n"
    "Options:\n"
    "  --port N        The UDP port; 0 takes a free one. The address is printed once the task is ready.\n"
    "  --bind ADDRESS  The IPv4 or IPv6 address to listen on (127.0.0.1); 0.0.0.0 or :: for all.\n"
    "  --peer ADDRESS  Hear only the rig at this address, and count other datagrams as foreign.\n"
    "  --buffer-kb N   The receive buffer, which holds what arrives during a plan (8192).\n"
    "  --period-ms N   The period (50).\n"
    "  --stale-ms N    Brake to a stop after this long without a valid situation (500).\n"
    "  --priority N    The SCHED_FIFO priority (50); 0 keeps the ordinary scheduler.\n"
    "  --cpu N         The core to run on (the last); -1 for any.\n"
    "  --memory-mb N   The memory for the planner, which bounds the configurations it takes (16).\n"
    "  --record DIR    Save each drive as DIR/NAME.rtplog.\n"
    "  --help, --version\n"
    "\n"
    "SIGUSR1 prints the counters. SIGINT and SIGTERM print them and end the task.\n"
    "\n"
    "Example:\n"
    "  rtplan-ecu --port 4700 &\n"
    "  rtplan run hil/scenarios --out out --ecu 127.0.0.1:4700\n";

static const number_option numbers[] = {
    {"port", 0, 65535},  {"buffer-kb", 4, 1000000}, {"period-ms", 1, 1000}, {"stale-ms", 1, 60000},
    {"priority", 0, 99}, {"cpu", ANY_CPU, 1023},    {"memory-mb", 1, 4096},
};

const number_option *options_find_number(const char *name)
{
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++)
        if (strcmp(numbers[i].name, name) == 0) return &numbers[i];
    return NULL;
}

bool options_read_number(const number_option *option, const char *text, long *value)
{
    char *end;
    errno = 0;
    *value = strtol(text, &end, 10);
    return end != text && !*end && !errno && *value >= option->least && *value <= option->most;
}

static long number(const char *name)
{
    const number_option *option = options_find_number(name);
    long value;
    if (options_read_number(option, optarg, &value)) return value;
    fprintf(stderr, "rtplan-ecu: --%s is '%s', but must be a whole number from %ld to %ld\n", name, optarg, option->least,
            option->most);
    exit(EXIT_BAD_INPUT);
}

options options_parse(int argc, char **argv)
{
    static const struct option known[] = {
        {"port", required_argument, NULL, 'p'},      {"bind", required_argument, NULL, 'b'},
        {"period-ms", required_argument, NULL, 't'}, {"stale-ms", required_argument, NULL, 's'},
        {"priority", required_argument, NULL, 'f'},  {"cpu", required_argument, NULL, 'c'},
        {"memory-mb", required_argument, NULL, 'm'}, {"record", required_argument, NULL, 'r'},
        {"peer", required_argument, NULL, 'e'},      {"buffer-kb", required_argument, NULL, 'k'},
        {"help", no_argument, NULL, 'h'},            {"version", no_argument, NULL, 'V'},
        {NULL, 0, NULL, 0},
    };
    options given = {.port = -1, .period_ms = 50, .stale_ms = 500, .memory_mb = 16, .buffer_kb = 8192, .priority = 50,
                     .cpu = LAST_CPU, .bind = "127.0.0.1"};
    for (int letter; (letter = getopt_long(argc, argv, "hV", known, NULL)) != -1;) {
        switch (letter) {
        case 'p': given.port = number("port"); break;
        case 'b': given.bind = optarg; break;
        case 'e': given.peer = optarg; break;
        case 'k': given.buffer_kb = number("buffer-kb"); break;
        case 't': given.period_ms = number("period-ms"); break;
        case 's': given.stale_ms = number("stale-ms"); break;
        case 'f': given.priority = number("priority"); break;
        case 'c': given.cpu = number("cpu"); break;
        case 'm': given.memory_mb = number("memory-mb"); break;
        case 'r': given.record = optarg; break;
        case 'h': fputs(usage, stdout); exit(EXIT_SUCCESS);
        case 'V': printf("rtplan-ecu %s\n", rtp_version()); exit(EXIT_SUCCESS);
        default: fputs("See 'rtplan-ecu --help'.\n", stderr); exit(EXIT_BAD_INPUT);
        }
    }

    if (optind < argc) fprintf(stderr, "rtplan-ecu: '%s' is not an option. See 'rtplan-ecu --help'.\n", argv[optind]);
    else if (given.port < 0) fputs("rtplan-ecu: --port is needed, as in: rtplan-ecu --port 4700\n", stderr);
    else return given;
    exit(EXIT_BAD_INPUT);
}
