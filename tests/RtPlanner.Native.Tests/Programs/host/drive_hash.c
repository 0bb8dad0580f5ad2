/* Runs the self-test and then a drive, each once for every mode of foreign_modes.h, and prints a hash of the trajectories.
 * The self-test has a subnormal number and sums that round each way, which a drive may never meet. */
#include <inttypes.h>

#include "../traffic.h"

enum { MODES = 64 };

int main(void)
{
    static char memory[8 << 20];
    static traffic t;
    uint64_t hash = 0;
    for (int i = 0; i < MODES; i++) ACCEPTED(rtp_self_test(memory, sizeof memory));
    rtp_planner *planner = create_planner(rtp_default_config());
    for (int i = 0; i < MODES; i++) {
        drive_cycle(planner, &t);
        hash = hash_trajectory(hash, &t);
    }
    return printf("%016" PRIx64 "\n", hash) < 0;
}
