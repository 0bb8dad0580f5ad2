/* The exported symbols. On x64 the managed code needs AVX2 and FMA, and without them its runtime ends the process at the
 * first call. So the loader binds each rtp_NAME once: to managed_rtp_NAME, or on an older processor to a refusal. */
#define _GNU_SOURCE
#include <link.h>
#include <stdint.h>
#include <unistd.h>

#include "rtplanner.h"

#if defined(__x86_64__)
#include <cpuid.h>

/* Whether the processor, and the kernel's saving of its registers, reach x86-64-v3. */
static int processor_suffices(void)
{
    const unsigned basic = bit_SSE3 | bit_SSSE3 | bit_SSE4_1 | bit_SSE4_2 | bit_POPCNT | bit_FMA | bit_MOVBE | bit_OSXSAVE | bit_AVX | bit_F16C;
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

/* A refusal stands in for functions of any parameters, which the caller removes in both calling conventions. */
static rtp_error refuse_with_error(void)
{
    const rtp_error error = {sizeof error, RTP_ERROR_UNSUPPORTED,
                             "this processor is too old: the library needs x86-64-v3, which has AVX2, FMA and BMI2"};
    return error;
}

static size_t refuse_with_zero(void) { return 0; }

#define EXPORT(name, refusal)                                                                 \
    extern __typeof__(name) managed_##name;                                                   \
    __attribute__((used)) static __typeof__(name) *bind_##name(void)                          \
    {                                                                                         \
        void (*const refuse)(void) = (void (*)(void))refuse_with_##refusal;                   \
        return processor_suffices() ? managed_##name : (__typeof__(name) *)refuse;            \
    }                                                                                         \
    __typeof__(name) name __attribute__((ifunc("bind_" #name)));

EXPORT(rtp_read_runtime_counters, error)
EXPORT(rtp_fill_config, error)
EXPORT(rtp_memory_size, zero)
EXPORT(rtp_create, error)
EXPORT(rtp_destroy, zero)
EXPORT(rtp_reset, error)
EXPORT(rtp_trajectory_capacity, zero)
EXPORT(rtp_plan, error)
EXPORT(rtp_get_maneuver, error)
EXPORT(rtp_get_alternatives, error)
EXPORT(rtp_get_conflict, error)
EXPORT(rtp_get_reason, error)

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
