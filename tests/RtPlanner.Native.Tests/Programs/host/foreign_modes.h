/* Puts the thread in another floating-point mode for the length of one call of the library, and checks that the call leaves the
 * mode and the exception flags alone. Successive calls go through all combinations, starting with every trap on. */
#ifndef FOREIGN_MODES_H
#define FOREIGN_MODES_H

#define _GNU_SOURCE
#include <fenv.h>

#include "../check.h"

/* The vector unit's own switches, which <fenv.h> does not reach. An ARM core may lack traps, and then ignores them. */
#if defined(__x86_64__)
enum { FLUSH_RESULTS = 1 << 15, FLUSH_INPUTS = 1 << 6, SUBNORMAL_TRAP_MASK = 1 << 8 };
static inline unsigned read_control(void) { return __builtin_ia32_stmxcsr(); }
static inline void flush_subnormals(void) { __builtin_ia32_ldmxcsr(read_control() | FLUSH_RESULTS | FLUSH_INPUTS); }
static inline void set_rarest_switch(void) { __builtin_ia32_ldmxcsr(read_control() & ~(unsigned)SUBNORMAL_TRAP_MASK); }
#else
enum { FLUSH_TO_ZERO = 1 << 24, DEFAULT_NAN = 1 << 25 };
static inline unsigned read_control(void) { return __builtin_aarch64_get_fpcr(); }
static inline void flush_subnormals(void) { __builtin_aarch64_set_fpcr(read_control() | FLUSH_TO_ZERO); }
static inline void set_rarest_switch(void) { __builtin_aarch64_set_fpcr(read_control() | DEFAULT_NAN); }
#endif

typedef struct foreign_mode {
    fenv_t own;
    unsigned control;
    int rounding, traps, flags;
} foreign_mode;

static inline foreign_mode enter_foreign_mode(void)
{
    static const int roundings[] = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO, FE_TONEAREST};
    static __thread unsigned calls;
    foreign_mode mode;
    /* An extra step per round keeps a program's own period of calls from always meeting the same mode. */
    unsigned choice = calls + calls / 64;
    calls++;
    fegetenv(&mode.own);
    feclearexcept(FE_ALL_EXCEPT);
    fesetround(roundings[choice % 4]);
    if (!(choice & 4)) feenableexcept(FE_ALL_EXCEPT);
    else if (choice & 8) feraiseexcept(FE_UNDERFLOW | FE_DIVBYZERO);
    if (!(choice & 16)) flush_subnormals();
    if (!(choice & 32)) set_rarest_switch();
    mode.control = read_control(), mode.rounding = fegetround();
    mode.traps = fegetexcept(), mode.flags = fetestexcept(FE_ALL_EXCEPT);
    return mode;
}

static inline void leave_foreign_mode(const foreign_mode *mode)
{
    CHECK(read_control() == mode->control && fegetround() == mode->rounding && fegetexcept() == mode->traps);
    CHECK(fetestexcept(FE_ALL_EXCEPT) == mode->flags);
    fesetenv(&mode->own);
}

#define IN_FOREIGN_MODE __attribute__((cleanup(leave_foreign_mode))) const foreign_mode mode = enter_foreign_mode()

#endif
