#define _GNU_SOURCE
#include "realtime.h"

#include <errno.h>
#include <sched.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>

#include "options.h"

/* More than any call of the library needs. Bytes. */
enum { STACK_RESERVE = 256 << 10, SMALLEST_PAGE = 4096 };

static void refused(const char *what, const char *remedy)
{
    fprintf(stderr, "rtplan-ecu: %s (%s); %s\n", what, strerror(errno), remedy);
}

/* The stack grows by page faults, and only the part that exists is locked. */
__attribute__((noinline)) static void grow_stack(void)
{
    volatile char reserve[STACK_RESERVE];
    for (size_t i = 0; i < sizeof reserve; i += SMALLEST_PAGE) reserve[i] = 0;
}

static int pin(long cpu)
{
    cpu_set_t cores;
    if (sched_getaffinity(0, sizeof cores, &cores) != 0) return -1;
    for (long core = CPU_SETSIZE - 1; cpu == LAST_CPU; core--)
        if (core == 0 || CPU_ISSET(core, &cores)) cpu = core;
    CPU_ZERO(&cores);
    CPU_SET(cpu, &cores);
    return sched_setaffinity(0, sizeof cores, &cores);
}

void realtime_enter(long priority, long cpu)
{
    grow_stack();
    if (mlockall(MCL_CURRENT | MCL_FUTURE) != 0) refused("memory is not locked", "it needs CAP_IPC_LOCK or 'ulimit -l unlimited'");
    if (cpu != ANY_CPU && pin(cpu) != 0) refused("the task is not pinned to a core", "--cpu must name one that it may use");
    struct sched_param parameters = {.sched_priority = (int)priority};
    if (priority > 0 && sched_setscheduler(0, SCHED_FIFO, &parameters) != 0)
        refused("the task runs without SCHED_FIFO", "it needs CAP_SYS_NICE or 'ulimit -r 99'");
}
