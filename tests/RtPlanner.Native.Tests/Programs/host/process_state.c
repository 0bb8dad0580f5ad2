/* Prints the state of the process and of the calling thread before and after it uses the library, on the main thread and then
 * on another. The four descriptions are separated by empty lines, and each pair must be equal. */
#define _GNU_SOURCE
#include <dirent.h>
#include <errno.h>
#include <locale.h>
#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <sys/resource.h>

#include "../traffic.h"

static int count_entries(const char *path)
{
    int count = 0;
    DIR *folder = opendir(path);
    CHECK(folder);
    while (readdir(folder)) count++;
    return closedir(folder), count;
}

static void describe_signals(void)
{
    sigset_t blocked;
    stack_t stack;
    CHECK(pthread_sigmask(SIG_BLOCK, NULL, &blocked) == 0 && sigaltstack(NULL, &stack) == 0);
    printf("signal stack %p\n", stack.ss_sp);
    for (int number = 1; number < NSIG; number++) {
        struct sigaction action;
        if (sigaction(number, NULL, &action) != 0) continue;
        printf("signal %d: handler %zx, flags %x, blocked %d\n", number, (size_t)action.sa_handler, (unsigned)action.sa_flags,
               sigismember(&blocked, number));
    }
}

/* The random numbers are seeded anew for the next description, so that a draw or a seed in between shows. */
static void describe(void)
{
    cpu_set_t cores;
    char name[16];
    int cancellation;
    describe_signals();
    CHECK(sched_getaffinity(0, sizeof cores, &cores) == 0 && pthread_getname_np(pthread_self(), name, sizeof name) == 0);
    CHECK(pthread_setcancelstate(PTHREAD_CANCEL_ENABLE, &cancellation) == 0);
    printf("threads %d\ndescriptors %d\n", count_entries("/proc/self/task"), count_entries("/proc/self/fd"));
    printf("name %s, cores %d, policy %d, cancellation %d\n", name, CPU_COUNT(&cores), sched_getscheduler(0), cancellation);
    for (int resource = 0; resource < RLIMIT_NLIMITS; resource++) {
        struct rlimit limit;
        if (getrlimit(resource, &limit) == 0) printf("limit %d: %zu\n", resource, (size_t)limit.rlim_cur);
    }
    printf("locale %s\nrandom %d %ld\n\n", setlocale(LC_ALL, NULL), rand(), lrand48());
    srand(1), srand48(1);
}

static void *use_library(void *unused)
{
    static traffic t;
    static char memory[8 << 20];
    rtp_planner *planner;
    srand(1), srand48(1);
    describe();
    errno = EMLINK;
    rtp_config config = rtp_default_config();
    ACCEPTED(rtp_self_test(memory, sizeof memory));
    ACCEPTED(rtp_create(&config, memory, sizeof memory, &planner));
    drive_cycle(planner, &t);
    rtp_destroy(planner);
    CHECK(errno == EMLINK);
    describe();
    return unused;
}

int main(void)
{
    sigset_t all;
    pthread_t thread;
    CHECK(sigfillset(&all) == 0 && pthread_sigmask(SIG_BLOCK, &all, NULL) == 0);
    use_library(NULL);
    CHECK(pthread_create(&thread, NULL, use_library, NULL) == 0 && pthread_join(thread, NULL) == 0);
    return 0;
}
