/* Planners that come and go, and planners on two threads, drive as one alone does, and the runtime never collects.
 * Usage: lifetimes CREATIONS. Prints a hash of the drives, which is the same on every processor. */
#include <inttypes.h>
#include <pthread.h>

#include "traffic.h"

enum { THREADS = 2, CYCLES = 2 * CYCLES_PER_DRIVE };

typedef struct job {
    uint64_t seed, hash;
    traffic traffic;
} job;

static void drive(rtp_planner *planner, job *task, int cycles)
{
    task->traffic = (traffic){.random = task->seed};
    task->hash = 0;
    for (int i = 0; i < cycles; i++) {
        drive_cycle(planner, &task->traffic);
        task->hash = hash_trajectory(task->hash, &task->traffic);
    }
}

static void *create_and_drive(void *task)
{
    drive(create_planner(rtp_default_config()), task, CYCLES);
    return NULL;
}

static void two_threads(void)
{
    static job alone[THREADS], together[THREADS];
    pthread_t threads[THREADS];
    for (int i = 0; i < THREADS; i++) {
        alone[i].seed = together[i].seed = (uint64_t)i + 1;
        CHECK(pthread_create(&threads[i], NULL, create_and_drive, &together[i]) == 0);
    }
    for (int i = 0; i < THREADS; i++) CHECK(pthread_join(threads[i], NULL) == 0);
    for (int i = 0; i < THREADS; i++) {
        create_and_drive(&alone[i]);
        CHECK(alone[i].hash == together[i].hash);
        printf("%016" PRIx64 "\n", alone[i].hash);
    }
    CHECK(alone[0].hash != alone[1].hash);
}

/* Each planner starts at another offset, in what the last one left. */
static void creations(long count)
{
    enum { OFFSETS = 67, DRIVE_EVERY = 100, SHORT_DRIVE = 5 };
    static job first, later;
    rtp_config config = rtp_default_config();
    size_t size = rtp_memory_size(&config);
    CHECK(config.max_obstacles == 256 && size <= 4000000);
    char *memory = malloc(size + OFFSETS);
    drive(create_planner(config), &first, SHORT_DRIVE);
    for (long i = 0; i < count; i++) {
        rtp_planner *planner;
        ACCEPTED(rtp_create(&config, memory + i % OFFSETS, size, &planner));
        if (i % DRIVE_EVERY == 0 || i == count - 1) drive(planner, &later, SHORT_DRIVE);
        CHECK(later.hash == first.hash);
        rtp_destroy(planner);
    }
}

int main(int argc, char **argv)
{
    CHECK(argc == 2);
    two_threads();
    rtp_runtime_counters before = {.size = sizeof before}, after = before;
    ACCEPTED(rtp_read_runtime_counters(&before));
    creations(atol(argv[1]));
    ACCEPTED(rtp_read_runtime_counters(&after));
    CHECK(after.allocated_bytes == before.allocated_bytes && after.collections == 0);
    return 0;
}
