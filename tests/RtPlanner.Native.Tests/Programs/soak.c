/* Runs so many cycles, recording each, and checks that nothing is allocated, collected, read from disk or leaked.
 * Usage: soak CYCLES */
#define _GNU_SOURCE
#include <fcntl.h>
#include <sys/resource.h>
#include <unistd.h>

#include "allocations.h"
#include "traffic.h"

typedef struct reading {
    rtp_runtime_counters runtime;
    long allocations, major_faults, resident_kb;
} reading;

static reading take_reading(void)
{
    static char text[4096];
    reading now = {.runtime.size = sizeof now.runtime};
    struct rusage usage;
    int file = open("/proc/self/smaps_rollup", O_RDONLY);
    CHECK(read(file, text, sizeof text - 1) > 0 && close(file) == 0 && getrusage(RUSAGE_SELF, &usage) == 0);
    ACCEPTED(rtp_read_runtime_counters(&now.runtime));
    now.resident_kb = atol(strstr(text, "Rss:") + strlen("Rss:"));
    now.major_faults = usage.ru_majflt;
    now.allocations = allocations;
    return now;
}

/* As a task does at start-up; the library cannot touch its caller's stack. */
__attribute__((noinline)) static void grow_stack(void)
{
    volatile char reserve[128 << 10];
    for (size_t i = 0; i < sizeof reserve; i++) reserve[i] = 0;
}

int main(int argc, char **argv)
{
    /* The C library's own code is mapped as it is first used, sixteen pages at a time. */
    const long slack_kb = 256;
    static traffic t;
    CHECK(argc == 2);
    long cycles = atol(argv[1]), outcomes[RTP_OUTCOME_EMERGENCY + 1] = {0};
    rtp_planner *planner = create_planner(rtp_default_config());
    size_t capacity = rtp_record_capacity(planner), written;
    void *record = malloc(capacity);
    CHECK(allocations > 0);
    memset(record, 1, capacity);
    grow_stack();
    take_reading();

    reading before = take_reading();
    for (long i = 0; i < cycles; i++) {
        char reason[256];
        drive_cycle(planner, &t);
        ACCEPTED(rtp_record_cycle(planner, record, capacity, &written));
        ACCEPTED(rtp_get_reason(planner, reason, sizeof reason));
        outcomes[t.result.outcome]++;
    }
    reading after = take_reading();

    printf("%ld cycles: %ld optimal, %ld feasible, %ld degraded, %ld emergency\n", cycles, outcomes[0], outcomes[1], outcomes[2],
           outcomes[3]);
    printf("%ld managed bytes, %ld collections, %ld mallocs, %ld major faults, resident from %ld to %ld kB\n",
           (long)(after.runtime.allocated_bytes - before.runtime.allocated_bytes), (long)after.runtime.collections,
           after.allocations - before.allocations, after.major_faults - before.major_faults, before.resident_kb, after.resident_kb);
    CHECK(after.runtime.allocated_bytes == before.runtime.allocated_bytes && after.runtime.collections == 0);
    CHECK(after.allocations == before.allocations && after.major_faults == before.major_faults);
    CHECK(after.resident_kb <= before.resident_kb + slack_kb);
    CHECK(outcomes[RTP_OUTCOME_OPTIMAL] > 0 && outcomes[RTP_OUTCOME_EMERGENCY] > 0);
    return 0;
}
