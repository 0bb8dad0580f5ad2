/* The command line. */
#ifndef ECU_OPTIONS_H
#define ECU_OPTIONS_H

#include <stdbool.h>

enum { EXIT_BAD_INPUT = 2, ANY_CPU = -1, LAST_CPU = -2 };

typedef struct options {
    long port, period_ms, stale_ms, memory_mb, buffer_kb, priority, cpu;
    const char *bind, *peer, *record;
} options;

/* An option whose value is a whole number. The name is without its dashes. */
typedef struct number_option {
    const char *name;
    long least, most;
} number_option;

/* Null if the task has no such option. */
const number_option *options_find_number(const char *name);

/* Returns false unless the text is a number within the option's limits. */
bool options_read_number(const number_option *option, const char *text, long *value);

/* Ends the process for --help and --version, and with a message for anything wrong. */
options options_parse(int argc, char **argv);

#endif
