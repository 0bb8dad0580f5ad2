/* The default planner in the memory and the trajectory that the examples of release 0.2.0 have, at an odd address. */
#include "../../Release020/rtplanner.h"

#include "check.h"

enum { MEMORY = 4 << 20, STATES = 128 };

static char memory[MEMORY + 1];

int main(void)
{
    rtp_config config = rtp_default_config();
    rtp_planner *planner;
    ACCEPTED(rtp_self_test(memory + 1, MEMORY));
    ACCEPTED(rtp_create(&config, memory + 1, MEMORY, &planner));
    CHECK(rtp_memory_size(&config) <= MEMORY && rtp_trajectory_capacity(planner) <= STATES);
    return puts("fits") < 0;
}
