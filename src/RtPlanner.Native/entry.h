/* What every exported function does before and after its managed code. */
#ifndef ENTRY_H
#define ENTRY_H

#include "floating_point.h"
#include "rtplanner.h"

#pragma GCC visibility push(hidden)

typedef struct entry {
    const rtp_error *refusal; /* Why managed code must not run, or null. */
    floating_point_state floating_point;
    int error_number;
} entry;

/* Saves the caller's state, selects the default floating-point mode, and starts the runtime if this is the first call. */
entry entry_begin(void);

/* Gives the caller its floating-point state and its errno back. */
void entry_end(const entry *call);

/* Whether this thread is so near its end that the runtime has released it. See isolation.c. */
bool isolation_thread_is_released(void);

#pragma GCC visibility pop

#endif
