/* rtplan-ecu: the planner as a cyclic task. One thread waits for the timer, for datagrams and for signals. */
#define _GNU_SOURCE
#include <errno.h>
#include <inttypes.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/signalfd.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include "endpoint.h"
#include "options.h"
#include "realtime.h"
#include "task.h"

/* Datagrams between two looks at the timer, so that a flood cannot hold a period up. */
enum { BURST = 64 };

static task the_task;
static endpoint link_end;
static route rig;

static _Noreturn void quit(int status, const char *what, const char *subject, const char *why)
{
    fprintf(stderr, "rtplan-ecu: %s%s: %s\n", what, subject, why);
    exit(status);
}

static void print_counters(const wire_status *s)
{
    printf("periods %" PRIu64 ", overruns %" PRIu64 ", worst jitter %" PRIu64 " us, worst plan %" PRIu64 " us\n",
           s->periods, s->overruns, s->worst_jitter_microseconds, s->worst_plan_microseconds);
    printf("plans %" PRIu64 ", rejections %" PRIu64 ", stops %" PRIu64 ", unrecorded %" PRIu64 "\n", s->plans, s->rejections,
           s->stops, s->unrecorded);
    printf("datagrams accepted %" PRIu64 ", short %" PRIu64 ", corrupt %" PRIu64 ", wrong version %" PRIu64 ", stale %" PRIu64
           ", repeated %" PRIu64 ", foreign %" PRIu64 ", dropped by the kernel %" PRIu64 "\n",
           s->accepted, s->too_short, s->corrupt, s->wrong_version, s->stale, s->repeated, s->foreign, s->kernel_drops);
    fflush(stdout);
}

static void send_to_rig(const uint8_t *datagram, size_t size) { endpoint_send(&link_end, &rig, datagram, size); }

static void receive_burst(void)
{
    for (int i = 0; i < BURST; i++) {
        uint8_t datagram[LINK_MAX_DATAGRAM + 1];
        route from;
        link_header header;
        ssize_t size = endpoint_receive(&link_end, datagram, sizeof datagram, &from);
        if (size < 0) return;
        if (!endpoint_hears(&link_end, &from)) {
            the_task.status.foreign++;
        } else if (task_admit(&the_task, datagram, (size_t)size, &header)) {
            rig = from;
            task_receive(&the_task, &header, datagram + sizeof header);
        }
    }
}

/* Periods are due at start + n * period whatever the cycles take, so lateness never adds up. A missed one is not made up. */
static void run_period(int timer, int64_t start, int64_t period)
{
    wire_status *status = &the_task.status;
    uint64_t elapsed;
    if (read(timer, &elapsed, sizeof elapsed) != sizeof elapsed) return;
    status->periods += elapsed;
    if (the_task.drive.lock_step) return;

    int64_t due = start + (int64_t)status->periods * period, now = task_clock();
    if (now - due > (int64_t)status->worst_jitter_microseconds) status->worst_jitter_microseconds = (uint64_t)(now - due);
    task_period(&the_task, now);
    status->overruns += elapsed > 1 ? elapsed - 1 : task_clock() > due + period;
}

static struct timespec to_timespec(int64_t microseconds)
{
    return (struct timespec){microseconds / 1000000, microseconds % 1000000 * 1000};
}

static void run(int signals, int64_t period)
{
    int timer = timerfd_create(CLOCK_MONOTONIC, TFD_NONBLOCK | TFD_CLOEXEC);
    int64_t start = task_clock();
    struct itimerspec schedule = {.it_value = to_timespec(start + period), .it_interval = to_timespec(period)};
    if (timerfd_settime(timer, TFD_TIMER_ABSTIME, &schedule, NULL) != 0)
        quit(EXIT_FAILURE, "cannot start the timer", "", strerror(errno));

    struct pollfd events[] = {
        {.fd = timer, .events = POLLIN}, {.fd = link_end.socket, .events = POLLIN}, {.fd = signals, .events = POLLIN}};
    for (;;) {
        struct signalfd_siginfo signal;
        if (poll(events, sizeof events / sizeof *events, -1) < 0) continue;
        the_task.status.kernel_drops += endpoint_new_drops(&link_end);
        if (events[0].revents) run_period(timer, start, period);
        if (events[1].revents) receive_burst();
        if (events[2].revents && read(signals, &signal, sizeof signal) == sizeof signal) {
            print_counters(&the_task.status);
            if (signal.ssi_signo != SIGUSR1) return;
        }
    }
}

/* Comes before any other thread exists, so that all of them leave these signals to the descriptor. */
static int catch_signals(void)
{
    sigset_t caught;
    sigemptyset(&caught);
    sigaddset(&caught, SIGINT);
    sigaddset(&caught, SIGTERM);
    sigaddset(&caught, SIGUSR1);
    sigprocmask(SIG_BLOCK, &caught, NULL);
    return signalfd(-1, &caught, SFD_NONBLOCK | SFD_CLOEXEC);
}

int main(int argc, char **argv)
{
    options given = options_parse(argc, argv);
    int signals = catch_signals();
    signal(SIGPIPE, SIG_IGN); /* Whoever reads the task's output may go away, and the task must not. */
    signal(SIGXFSZ, SIG_IGN); /* A limit on the size of files then fails the write, which ends only the log. */
    link_end = endpoint_open(&given);

    task_settings settings = {.memory_size = (size_t)given.memory_mb << 20, .stale_after = given.stale_ms * 1000, .send = send_to_rig};
    settings.memory = malloc(settings.memory_size);
    if (given.record && !(settings.recorder = recorder_start(given.record)))
        quit(EXIT_BAD_INPUT, "cannot record to ", given.record, strerror(errno));
    rtp_error error = task_start(&the_task, settings);
    if (error.code) quit(EXIT_FAILURE, "the planner did not start", "", error.message);

    realtime_enter(given.priority, given.cpu);
    endpoint_announce(&link_end);
    run(signals, given.period_ms * 1000);
    if (settings.recorder) recorder_finish(settings.recorder);
    return EXIT_SUCCESS;
}
