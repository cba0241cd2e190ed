/* Keeps the caller's floating-point environment and the kernel's apart.

   The kernel compares NaNs and lets numbers underflow. That kills a host that traps such exceptions, and misleads one
   that reads their flags. A host's rounding mode or flush-to-zero would in turn change our results. So each entry point
   works in the default environment, and then puts back the caller's modes and flags. */

#if defined(__x86_64__) || defined(__i386__)
/* fenv.h takes about as long here as a whole update, so this touches the registers, and only those that must change.
   There are two units: SSE, which the kernel uses, and the older x87, which some C runtimes use for pow and exp. */

#define SSE_FLAGS 0x3Fu
#define SSE_DEFAULT 0x1F80u
#define X87_FLAGS 0x80FFu
#define X87_DEFAULT 0x037Fu
#define X87_MODES 0x0E3Fu       /* traps, rounding, and whether it has at least a double's precision */
#define X87_SOUND_MODES 0x023Fu

typedef struct {
    uint32_t sse;
    uint16_t x87_modes, x87_flags;
} FloatingPoint;

static inline FloatingPoint environment_now(void) {
    FloatingPoint now;
    __asm__ volatile("stmxcsr %0; fnstcw %1; fnstsw %2" : "=m"(now.sse), "=m"(now.x87_modes), "=a"(now.x87_flags)::"memory");
    return now;
}

static inline void set_sse(uint32_t value) { __asm__ volatile("ldmxcsr %0" ::"m"(value) : "memory"); }

static void set_x87(uint16_t modes, uint16_t flags) {
    uint32_t image[7];
    __asm__ volatile("fnstenv %0" : "=m"(image)::"memory");
    image[0] = modes, image[1] = (image[1] & ~X87_FLAGS) | (flags & X87_FLAGS);
    __asm__ volatile("fldenv %0" ::"m"(image) : "memory");
}

static inline FloatingPoint enter_library(void) {
    FloatingPoint callers = environment_now();
    if ((callers.sse & ~SSE_FLAGS) != SSE_DEFAULT) set_sse(SSE_DEFAULT);
    if ((callers.x87_modes & X87_MODES) != X87_SOUND_MODES) set_x87(X87_DEFAULT, 0);
    return callers;
}

static inline void leave_library(FloatingPoint callers) {
    FloatingPoint now = environment_now();
    if (now.sse != callers.sse) set_sse(callers.sse);
    if (now.x87_modes != callers.x87_modes || (now.x87_flags ^ callers.x87_flags) & X87_FLAGS)
        set_x87(callers.x87_modes, callers.x87_flags);
}

#else
#include <fenv.h>

typedef fenv_t FloatingPoint;

static inline FloatingPoint enter_library(void) {
    FloatingPoint callers;
    fegetenv(&callers);
    fesetenv(FE_DFL_ENV);
    return callers;
}

static inline void leave_library(FloatingPoint callers) { fesetenv(&callers); }
#endif
