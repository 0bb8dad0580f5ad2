/* Prints what a host sees of its own faults, for every pair of a way to handle them and a fault: each call of the handler, and
 * how the process ends. Usage: crashes never|before|after, which says when the host calls the library, relative to installing
 * its handlers. All three must print the same. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <execinfo.h>
#include <pthread.h>
#include <setjmp.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "../check.h"

enum { MOST_CALLS = 2, HANDLER_GAVE_UP = 3, PATIENCE_SECONDS = 60 };

static int *volatile nowhere;
static sigjmp_buf recovery;

void fault_null_pointer(void) { *nowhere = 1; }

/* ARM64 does not trap it, and goes on. */
void fault_division(void)
{
    volatile int zero = 0, quotient = 7;
    quotient /= zero;
}

void fault_stack_overflow(void)
{
    while (!nowhere) *(volatile char *)__builtin_alloca(1024) = 0;
}

void fault_broken_pipe(void)
{
    int ends[2];
    CHECK(pipe(ends) == 0 && close(ends[0]) == 0 && write(ends[1], "x", 1) < 0);
}

/* The emulator may deliver a signal to the process a moment after kill has returned, so the program must not end at once. */
void fault_sent_by_kill(void)
{
    CHECK(kill(getpid(), SIGSEGV) == 0);
    usleep(100000);
}

void fault_real_time_signal(void) { CHECK(raise(SIGRTMIN) == 0); }

void fault_abort(void) { abort(); }

static void *fault_here(void *unused) { return fault_null_pointer(), unused; }

void fault_on_another_thread(void)
{
    pthread_t thread;
    CHECK(pthread_create(&thread, NULL, fault_here, NULL) == 0 && pthread_join(thread, NULL) == 0);
}

static void (*const faults[])(void) = {fault_null_pointer, fault_division,         fault_stack_overflow, fault_broken_pipe,
                                       fault_sent_by_kill, fault_real_time_signal, fault_abort,          fault_on_another_thread};

static const char *name_of(const void *code)
{
    Dl_info found;
    return dladdr(code, &found) && found.dli_sname ? found.dli_sname : "";
}

static void report(int number)
{
    static int calls;
    sigset_t blocked;
    stack_t stack;
    void *frames[16];
    CHECK(sigprocmask(SIG_BLOCK, NULL, &blocked) == 0 && sigaltstack(NULL, &stack) == 0);
    printf(" [signal %d, blocked %d %d, own stack %d", number, sigismember(&blocked, number), sigismember(&blocked, SIGUSR2),
           stack.ss_flags == SS_ONSTACK);
    for (int i = 0, count = backtrace(frames, COUNT(frames)); i < count; i++)
        if (strncmp(name_of(frames[i]), "fault_", 6) == 0) printf(", frame %d is %s", i, name_of(frames[i]));
    printf("]");
    if (++calls == MOST_CALLS) _exit(HANDLER_GAVE_UP);
}

static void report_and_raise(int number, siginfo_t *details, void *context)
{
    report(number);
    printf(" code %d, context %d", details->si_code, context != NULL);
    raise(number);
}

static void report_and_recover(int number)
{
    report(number);
    if (gettid() != getpid()) _exit(HANDLER_GAVE_UP);
    siglongjmp(recovery, 1);
}

static const struct handling {
    const char *name;
    struct sigaction action;
} handlings[] = {
    {"default", {.sa_handler = SIG_DFL}},
    {"ignored", {.sa_handler = SIG_IGN}},
    {"lasting", {.sa_handler = report}},
    {"one-shot", {.sa_handler = report, .sa_flags = SA_RESETHAND}},
    {"raises again", {.sa_sigaction = report_and_raise, .sa_flags = SA_SIGINFO | SA_RESETHAND | SA_NODEFER | SA_ONSTACK}},
    {"recovers", {.sa_handler = report_and_recover, .sa_flags = SA_ONSTACK}},
};

static void install(struct sigaction action)
{
    static char room[256 << 10];
    const int numbers[] = {SIGSEGV, SIGFPE, SIGPIPE, SIGABRT, SIGRTMIN};
    CHECK(sigaltstack(&(stack_t){.ss_sp = room, .ss_size = sizeof room}, NULL) == 0);
    sigaddset(&action.sa_mask, SIGUSR2);
    for (size_t i = 0; i < COUNT(numbers); i++) CHECK(sigaction(numbers[i], &action, NULL) == 0);
}

static void suffer(const struct handling *handling, void (*fault)(void))
{
    int status;
    printf("%s, %s:", handling->name, name_of(__extension__(void *) fault));
    if (fork() == 0) {
        alarm(PATIENCE_SECONDS);
        if (!sigsetjmp(recovery, 1)) fault();
        _exit(0);
    }
    CHECK(wait(&status) > 0);
    if (WIFSIGNALED(status)) printf(" ended by signal %d\n", WTERMSIG(status));
    else printf(" exit %d\n", WEXITSTATUS(status));
}

int main(int argc, char **argv)
{
    void *frame;
    CHECK(argc == 2 && setvbuf(stdout, NULL, _IONBF, 0) == 0 && setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0}) == 0);
    CHECK(setrlimit(RLIMIT_STACK, &(struct rlimit){1 << 20, 1 << 20}) == 0);
    backtrace(&frame, 1); /* Loads the unwinder, which is not safe to do in a handler. */
    for (size_t i = 0; i < COUNT(handlings); i++) {
        int status;
        if (fork() == 0) {
            if (strcmp(argv[1], "before") == 0) rtp_default_config();
            install(handlings[i].action);
            if (strcmp(argv[1], "after") == 0) rtp_default_config();
            for (size_t j = 0; j < COUNT(faults); j++) suffer(&handlings[i], faults[j]);
            _exit(0);
        }
        CHECK(wait(&status) > 0 && status == 0);
    }
    return 0;
}
