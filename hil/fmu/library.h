/* The copy of the planner's library that the FMU carries. */
#ifndef LIBRARY_H
#define LIBRARY_H

#include <rtplanner.h>

#define LIBRARY_FUNCTIONS(X) X(fill_config) X(memory_size) X(create) X(trajectory_capacity) X(plan) X(get_reason)

typedef struct library_functions {
#define DECLARE(name) __typeof__(rtp_##name) *name;
    LIBRARY_FUNCTIONS(DECLARE)
#undef DECLARE
} library_functions;

/* Both are set when the FMU's binary is loaded. The functions may be called only if the error is empty. */
extern library_functions library;
extern char library_error[];

#endif
