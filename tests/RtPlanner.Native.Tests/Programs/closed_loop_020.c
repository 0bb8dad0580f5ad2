/* The closed loop as it was compiled for release 0.2.0, with garbage in the structs' padding and after their ends. */
#include "../../Release020/rtplanner.h"

#define FILL 0xA5
#include "closed_loop.c"
