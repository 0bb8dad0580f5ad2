/* A host that loads the library at run time and is not linked against it. Usage: plug_in_host STORY LIBRARY [COPY]
 * Each story is one way in which threads, processes or the library come and go. It prints "done" if it gets to its end. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <pthread.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

#include "../check.h"

enum { MEMORY = 8 << 20, THREADS = 4, PATIENCE_SECONDS = 120 };

static char **paths;
static void *library;
static pthread_barrier_t turn;
static pthread_key_t key;

static void load(const char *path) { CHECK(library = dlopen(path, RTLD_NOW)); }

static rtp_error self_test(void)
{
    rtp_error (*function)(void *, size_t);
    void *memory = malloc(MEMORY);
    CHECK(*(void **)&function = dlsym(library, "rtp_self_test"));
    rtp_error error = function(memory, MEMORY);
    return free(memory), error;
}

static void call(void) { ACCEPTED(self_test()); }

static pthread_t start(void *(*run)(void *))
{
    pthread_t thread;
    CHECK(pthread_create(&thread, NULL, run, NULL) == 0);
    return thread;
}

static void *join(pthread_t thread)
{
    void *result;
    CHECK(pthread_join(thread, &result) == 0);
    return result;
}

static void *call_once(void *unused) { return call(), unused; }

static void *call_and_linger(void *unused) { return call(), pthread_barrier_wait(&turn), pthread_barrier_wait(&turn), unused; }

static void thread_outlives_library(void)
{
    pthread_barrier_init(&turn, NULL, 2);
    pthread_t worker = start(call_and_linger);
    pthread_barrier_wait(&turn);
    CHECK(dlclose(library) == 0);
    pthread_barrier_wait(&turn);
    join(worker);
}

/* More often than there are thread-specific keys, of which each start of the runtime takes one. */
static void reloaded(void)
{
    for (int i = 0; i < 1100; i++) {
        void (*destroy)(rtp_planner *);
        CHECK(*(void **)&destroy = dlsym(library, "rtp_destroy"));
        destroy(NULL);
        CHECK(dlclose(library) == 0);
        load(paths[0]);
    }
    call();
}

static void two_copies(void)
{
    void *first = library;
    call();
    load(paths[1]);
    CHECK(library != first);
    join(start(call_once));
    CHECK(dlclose(first) == 0);
    call();
}

static void *call_at_once(void *unused) { return pthread_barrier_wait(&turn), call(), unused; }

static void first_calls_race(void)
{
    pthread_t threads[THREADS];
    pthread_barrier_init(&turn, NULL, THREADS);
    for (int i = 0; i < THREADS; i++) threads[i] = start(call_at_once);
    for (int i = 0; i < THREADS; i++) join(threads[i]);
}

static void *call_while_cancelled(void *unused) { return pthread_cancel(pthread_self()), call(), pthread_testcancel(), unused; }

static void first_caller_is_cancelled(void)
{
    CHECK(join(start(call_while_cancelled)) == PTHREAD_CANCELED);
    call();
}

/* The host's key is made after the runtime's, so its destructor runs later in each round. Its value counts the rounds. */
static void call_in_destructor(void *round)
{
    if (round == (void *)1) call(), pthread_setspecific(key, (void *)2);
    else REJECTED(self_test(), RTP_ERROR_UNSUPPORTED, "this thread is ending");
}

static void *call_and_set_key(void *unused) { return call(), pthread_setspecific(key, (void *)1), unused; }

static void called_as_thread_ends(void)
{
    call();
    CHECK(pthread_key_create(&key, call_in_destructor) == 0);
    for (int i = 0; i < THREADS; i++) join(start(call_and_set_key));
}

static void call_and_finish(void) { call(), puts("done"); }

static void called_as_process_ends(void)
{
    atexit(call_and_finish);
    call();
    exit(0);
}

/* A process lives until its last thread has ended. */
static void main_thread_ends_last(void)
{
    call_and_finish();
    pthread_exit(NULL);
}

static void forked(void)
{
    int status;
    call();
    if (fork() == 0) call(), join(start(call_once)), exit(0);
    CHECK(wait(&status) > 0 && status == 0);
}

/* A thread of the library's would not have the signal blocked, and the process would die of it. */
static void signal_blocked_later(void)
{
    sigset_t wanted;
    int number;
    call();
    usleep(100000); /* A new thread takes no signal until it has first run. */
    CHECK(sigemptyset(&wanted) == 0 && sigaddset(&wanted, SIGTERM) == 0 && sigprocmask(SIG_BLOCK, &wanted, NULL) == 0);
    CHECK(kill(getpid(), SIGTERM) == 0 && sigwait(&wanted, &number) == 0 && number == SIGTERM);
}

#define STORY(name) {#name, name}

int main(int argc, char **argv)
{
    static const struct {
        const char *name;
        void (*run)(void);
    } stories[] = {
        STORY(thread_outlives_library),   STORY(reloaded),              STORY(two_copies),             STORY(first_calls_race),
        STORY(first_caller_is_cancelled), STORY(called_as_thread_ends), STORY(called_as_process_ends), STORY(main_thread_ends_last),
        STORY(forked),                    STORY(signal_blocked_later),
    };
    CHECK(argc >= 3);
    alarm(PATIENCE_SECONDS);
    paths = argv + 2;
    CHECK(!dlopen(paths[0], RTLD_NOW | RTLD_NOLOAD));
    load(paths[0]);
    for (size_t i = 0; i < COUNT(stories); i++)
        if (strcmp(stories[i].name, argv[1]) == 0) return stories[i].run(), puts("done") < 0;
    return 2;
}
