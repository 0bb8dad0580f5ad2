#ifndef ENTRY_H
#define ENTRY_H

#include "rtplanner.h"

/* Starts the runtime if need be. False on a processor that lacks instructions that the managed code uses. */
__attribute__((visibility("hidden"))) bool entry_ready(void);

#endif
