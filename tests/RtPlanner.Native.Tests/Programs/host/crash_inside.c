/* Gives rtp_plan a path in memory that cannot be read, and prints the backtrace from a crash handler, as docs/host.md shows. */
#define _GNU_SOURCE
#include <execinfo.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include "../traffic.h"

static void log_crash(int number)
{
    void *frames[32];
    backtrace_symbols_fd(frames, backtrace(frames, 32), STDOUT_FILENO);
    raise(number);
}

int main(void)
{
    static traffic t;
    CHECK(setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0}) == 0);
    CHECK(sigaction(SIGSEGV, &(struct sigaction){.sa_handler = log_crash, .sa_flags = SA_RESETHAND}, NULL) == 0);
    rtp_planner *planner = create_planner(rtp_default_config());
    start_drive(&t);
    t.situation.path = mmap(NULL, sizeof t.path, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    return plan(planner, &t).code;
}
