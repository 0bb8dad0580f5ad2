/* Prints the most stack, in bytes, that the self-test, creation and so many cycles use. It paints a thread's stack and
 * looks for the lowest byte that changed. Usage: stack CYCLES */
#define _GNU_SOURCE
#include <pthread.h>

#include "traffic.h"

enum { STACK = 1 << 20, PAINT = 0xC7 };

static unsigned char *top;

static void *work(void *cycles)
{
    static traffic t;
    static char memory[8 << 20];
    size_t written;
    top = __builtin_frame_address(0);
    ACCEPTED(rtp_self_test(memory, sizeof memory));
    rtp_planner *planner = create_planner(rtp_default_config());
    for (long i = 0; i < atol(cycles); i++) {
        drive_cycle(planner, &t);
        ACCEPTED(rtp_record_cycle(planner, memory, sizeof memory, &written));
    }
    t.states[3][7].time = -1;
    CHECK(plan(planner, &t).code == RTP_ERROR_INVALID_VALUE);
    return NULL;
}

int main(int argc, char **argv)
{
    unsigned char *stack = memset(aligned_alloc(1 << 16, STACK), PAINT, STACK);
    pthread_attr_t attributes;
    pthread_t thread;
    CHECK(argc == 2 && pthread_attr_init(&attributes) == 0 && pthread_attr_setstack(&attributes, stack, STACK) == 0);
    CHECK(pthread_create(&thread, &attributes, work, argv[1]) == 0 && pthread_join(thread, NULL) == 0);
    while (*stack == PAINT) stack++;
    printf("%td\n", top - stack);
    return 0;
}
