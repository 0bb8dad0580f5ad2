/* The command line. */
#ifndef ECU_OPTIONS_H
#define ECU_OPTIONS_H

enum { EXIT_BAD_INPUT = 2, ANY_CPU = -1, LAST_CPU = -2 };

typedef struct options {
    long port, period_ms, stale_ms, memory_mb, buffer_kb, priority, cpu;
    const char *bind, *peer, *record;
} options;

/* Ends the process for --help and --version, and with a message for anything wrong. */
options options_parse(int argc, char **argv);

#endif
