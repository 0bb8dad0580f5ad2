/* What the library does outside its managed code: it checks the processor, starts the runtime, keeps the caller's
 * state, and maps its own pages. */
#define _GNU_SOURCE
#include <errno.h>
#include <link.h>
#include <pthread.h>
#include <stdint.h>
#include <unistd.h>

#include "entry.h"

#if defined(__x86_64__)
#include <cpuid.h>

/* Whether the processor, and the kernel's saving of its registers, reach x86-64-v3. */
static int processor_suffices(void)
{
    const unsigned basic =
        bit_SSE3 | bit_SSSE3 | bit_SSE4_1 | bit_SSE4_2 | bit_POPCNT | bit_FMA | bit_MOVBE | bit_OSXSAVE | bit_AVX | bit_F16C;
    const unsigned extended = bit_AVX2 | bit_BMI | bit_BMI2;
    const unsigned saved_xmm_and_ymm = 6;
    unsigned a, b, c, d;
    if (!__get_cpuid(1, &a, &b, &c, &d) || (c & basic) != basic) return 0;
    if (!__get_cpuid_count(7, 0, &a, &b, &c, &d) || (b & extended) != extended) return 0;
    if (!__get_cpuid(0x80000001, &a, &b, &c, &d) || !(c & bit_LZCNT)) return 0;
    __asm__("xgetbv" : "=a"(a), "=d"(d) : "c"(0));
    return (a & saved_xmm_and_ymm) == saved_xmm_and_ymm;
}
#else
static int processor_suffices(void) { return 1; }
#endif

static const rtp_error too_old = {sizeof too_old, RTP_ERROR_UNSUPPORTED,
                                  "this processor is too old: the library needs x86-64-v3, which has AVX2, FMA and BMI2"};

static const rtp_error too_late = {sizeof too_late, RTP_ERROR_UNSUPPORTED,
                                   "this thread is ending; call the library no later than in the first round of its destructors"};

static bool started;

void managed_start(void);

/* The runtime starts inside the first managed call and only then chooses its stack guard, so a first call with a guarded
 * frame would take the change for an overflow and abort. Hence the first call is always an empty one. The start reads files,
 * and a thread that was cancelled there would leave the runtime half started. */
static void start_runtime(void)
{
    if (!processor_suffices()) return;
    int cancellation;
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &cancellation);
    managed_start();
    pthread_setcancelstate(cancellation, NULL);
    started = true;
}

entry entry_begin(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    entry call = {.floating_point = floating_point_use_defaults(), .error_number = errno};
    pthread_once(&once, start_runtime);
    if (!started) call.refusal = &too_old;
    else if (isolation_thread_is_released()) call.refusal = &too_late;
    return call;
}

void entry_end(const entry *call)
{
    errno = call->error_number;
    floating_point_restore(call->floating_point);
}

const char *rtp_version(void) { return LIBRARY_VERSION; }

/* The linker's name for the start of this library in memory. */
extern const ElfW(Ehdr) __ehdr_start __attribute__((visibility("hidden")));

/* Reads a byte of every page of the library, so that no later path waits for the disk, however rarely it runs. */
void entry_touch_pages(void)
{
    const volatile char *base = (const volatile char *)&__ehdr_start;
    const ElfW(Phdr) *segments = (const ElfW(Phdr) *)((uintptr_t)base + __ehdr_start.e_phoff);
    const size_t page = (size_t)sysconf(_SC_PAGESIZE);
    for (int i = 0; i < __ehdr_start.e_phnum; i++) {
        if (segments[i].p_type != PT_LOAD) continue;
        for (size_t offset = 0; offset < segments[i].p_filesz; offset += page) (void)base[segments[i].p_vaddr + offset];
    }
}
