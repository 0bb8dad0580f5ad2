/* Keeps the .NET runtime from changing the host's process.
 *
 * The runtime is written to own its process: it takes over signals, starts a thread and seeds the C library's random numbers.
 * The library needs none of that, so the linker (--wrap, in the project file) sends the runtime's calls of these functions here.
 * The host's own calls are not affected, and neither is another runtime in the same process. Undoing the changes after the start
 * would leave a moment in which the host's other threads see them. */
#define _GNU_SOURCE
#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>

#include "entry.h"

/* The runtime handles SIGSEGV and SIGFPE to turn faults into exceptions, and SIGRTMIN to interrupt threads for a collection. */
int __wrap_sigaction(int number, const struct sigaction *action, struct sigaction *before)
{
    (void)number, (void)action;
    if (before) *before = (struct sigaction){.sa_handler = SIG_DFL};
    return 0;
}

/* It ignores SIGPIPE, for sockets that the library does not have. */
sighandler_t __wrap_signal(int number, sighandler_t handler)
{
    (void)number, (void)handler;
    return SIG_DFL;
}

int __real_pthread_sigmask(int how, const sigset_t *change, sigset_t *before);

/* It unblocks SIGRTMIN on every thread that calls it. */
int __wrap_pthread_sigmask(int how, const sigset_t *change, sigset_t *before)
{
    (void)change;
    return __real_pthread_sigmask(how, NULL, before);
}

/* Only the exceptions behind RTP_ERROR_INTERNAL allocate, so only very many of them can cause a collection. When the runtime
 * cannot interrupt another thread for it, it waits until that thread's call returns. */
int __wrap_pthread_kill(pthread_t thread, int number)
{
    (void)thread, (void)number;
    return ESRCH;
}

/* Its one thread runs finalizers, and the library has none. The thread would take signals that are meant for the host's threads,
 * and keep the process alive after the last of them has ended. */
int __wrap_pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *), void *argument)
{
    (void)attributes, (void)run, (void)argument;
    *thread = 0;
    return 0;
}

/* It seeds the drand48 family from the clock and draws from it, which would make a host's seeded simulation differ on every run. */
static unsigned short random_state[3];

void __wrap_srand48(long seed) { memcpy(random_state, &seed, sizeof random_state); }

long __wrap_lrand48(void) { return nrand48(random_state); }

/* The runtime releases an ending thread in the destructor of its one thread-specific key, and aborts if that thread calls again.
 * A host may well destroy its planner in a destructor of its own, so the release waits for the second round of destructors. */
static pthread_key_t runtime_key;
static void (*release_thread)(void *);
static __thread enum { THREAD_RUNNING, THREAD_ENDING, THREAD_RELEASED } thread_stage;

static void release_in_second_round(void *thread)
{
    if (thread_stage == THREAD_RUNNING && pthread_setspecific(runtime_key, thread) == 0) {
        thread_stage = THREAD_ENDING;
        return;
    }
    thread_stage = THREAD_RELEASED;
    release_thread(thread);
}

int __real_pthread_key_create(pthread_key_t *key, void (*destructor)(void *));

int __wrap_pthread_key_create(pthread_key_t *key, void (*destructor)(void *))
{
    if (release_thread || !destructor) return __real_pthread_key_create(key, destructor);
    release_thread = destructor;
    int error = __real_pthread_key_create(key, release_in_second_round);
    runtime_key = *key;
    return error;
}

bool isolation_thread_is_released(void) { return thread_stage == THREAD_RELEASED; }
