/* The thread's floating-point mode and exception flags. The registers are used directly because fegetenv and fesetenv take
 * longer than the library's shortest calls. On x64 that leaves out the x87 unit, which the library does not use. */
#ifndef FLOATING_POINT_H
#define FLOATING_POINT_H

#include <stdint.h>

#if defined(__x86_64__)

typedef uint32_t floating_point_state; /* MXCSR */

static inline void floating_point_restore(floating_point_state state) { __asm__ volatile("ldmxcsr %0" : : "m"(state) : "memory"); }

/* Selects IEEE 754's defaults: round to nearest, keep subnormal numbers, trap nothing. Returns the state before. */
static inline floating_point_state floating_point_use_defaults(void)
{
    const uint32_t exception_flags = 0x3F, all_exceptions_masked = 0x1F80;
    floating_point_state before;
    __asm__ volatile("stmxcsr %0" : "=m"(before));
    if ((before & ~exception_flags) != all_exceptions_masked) floating_point_restore(all_exceptions_masked);
    return before;
}

#elif defined(__aarch64__)

typedef struct floating_point_state {
    uint64_t control, status; /* FPCR and FPSR */
} floating_point_state;

/* A write of the control register drains the pipeline, so it is left out when the caller has the defaults, which are all zero. */
static inline void floating_point_restore(floating_point_state state)
{
    if (state.control) __asm__ volatile("msr fpcr, %0" : : "r"(state.control) : "memory");
    __asm__ volatile("msr fpsr, %0" : : "r"(state.status) : "memory");
}

static inline floating_point_state floating_point_use_defaults(void)
{
    floating_point_state before;
    __asm__ volatile("mrs %0, fpcr\n\tmrs %1, fpsr" : "=r"(before.control), "=r"(before.status));
    if (before.control) __asm__ volatile("msr fpcr, xzr" : : : "memory");
    return before;
}

#else
#error "The library is built for x64 and ARM64 only."
#endif

#endif
