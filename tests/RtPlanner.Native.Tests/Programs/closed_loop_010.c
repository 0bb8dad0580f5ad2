/* The closed loop as it was compiled for release 0.1.0, with garbage in the structs' padding and after their ends. */
#include "../../Release010/rtplanner.h"

#define FILL 0xA5
#include "closed_loop.c"
