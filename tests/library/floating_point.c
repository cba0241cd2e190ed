/* Calls the library from hosts with every kind of floating-point environment. Each must get the default one's digits,
   and find its modes and flags as it left them. */
#include <fenv.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include "he3.h"

typedef struct {
    uint64_t modes, flags;
} Registers;

#if defined(__x86_64__) || defined(__i386__)
/* SSE's register is the upper half of each, and the x87's the lower. */
static const Registers HOSTS[] = {
    {0x1F800000037F, 0},                /* Linux's default */
    {0x1F800000027F, 0},                /* Windows's */
    {0x1F800000037F, 0x002100000014},   /* some flags are up already */
    {0x190000001372, 0},                /* Delphi and Free Pascal trap invalid operations, zero divisors and overflow */
    {0x000000000340, 0},                /* everything traps */
    {0xFFC000000C7F, 0x000400000001},   /* rounding to zero, flushing to zero, and single precision */
};

static Registers registers(void) {
    uint32_t sse;
    uint16_t modes, flags;
    __asm__ volatile("stmxcsr %0; fnstcw %1; fnstsw %2" : "=m"(sse), "=m"(modes), "=m"(flags)::"memory");
    return (Registers){(uint64_t)(sse & ~0x3Fu) << 32 | modes, (uint64_t)(sse & 0x3F) << 32 | (flags & 0xFF)};
}

static void set_registers(Registers wanted) {
    uint32_t sse = (uint32_t)((wanted.modes | wanted.flags) >> 32), image[7];
    __asm__ volatile("fnstenv %0" : "=m"(image)::"memory");
    image[0] = (uint16_t)wanted.modes, image[1] = (image[1] & 0x7F00) | (uint8_t)wanted.flags;
    __asm__ volatile("fldenv %0; ldmxcsr %1" ::"m"(image), "m"(sse) : "memory");
}
#else
static const Registers HOSTS[] = {{0, 0}, {0, 0x12}, {0x1F00, 0}, {0x03C00000, 0x04}}; /* as above, on ARM */

static Registers registers(void) {
    Registers now;
    __asm__ volatile("mrs %0, fpcr; mrs %1, fpsr" : "=r"(now.modes), "=r"(now.flags)::"memory");
    return now;
}

static void set_registers(Registers wanted) {
    __asm__ volatile("msr fpcr, %0; msr fpsr, %1" ::"r"(wanted.modes), "r"(wanted.flags) : "memory");
}
#endif

#define RESULT_COUNT 100
static Registers host;
static int changes;

#define CALL(call)                                                      \
    do {                                                                \
        call;                                                           \
        Registers now = registers();                                    \
        changes += now.modes != host.modes || now.flags != host.flags;  \
    } while (0)

static void call_library(double out[RESULT_COUNT]) {
    static const double T = 2, p = 1e5, half[] = {0.5, 0.5};
    char text[600];
    long error, state;
    CALL(out[0] = PropsSI("H", "T", 4, "P", 1e5, "Helium3"));
    CALL(out[1] = he3_PropsSI("T", "H", 9e3, "S", 8e3, "HUANG::Helium3"));
    CALL(out[2] = PropsSI("D", "T", 0.01, "Q", 1, "Helium4"));
    CALL(out[3] = PropsSI("C", "T", 0.3, "P", 1e5, "Helium3[0.3]&Helium4[0.7]"));
    CALL(out[4] = PropsSI("D", "T", 1, "P", 1e7, "Helium3"));
    CALL(out[5] = Props1SI("He3He4", "Tcrit"));
    CALL(out[6] = Props("H", 'T', 4.1, 'P', 100.1, "Helium3"));
    CALL(out[7] = F2K(0.1));
    CALL(propssi_("S", "T", &T, "P", &p, "Helium4", &out[8]));
    CALL(PhaseSI("T", 2, "P", 1e5, "Helium3", text, sizeof text));
    CALL(set_reference_stateS("Helium3", "NBP"));
    CALL(state = AbstractState_factory("HEOS", "Helium3&Helium4", &error, text, sizeof text));
    CALL(set_reference_stateS("Helium3", "DEF"));
    CALL(AbstractState_set_mass_fractions(state, half, 2, &error, text, sizeof text));
    CALL(AbstractState_update(state, HE3_QT_INPUTS, 0.3, 2.9, &error, text, sizeof text));
    CALL(out[9] = AbstractState_keyed_output(state, HE3_iSmass, &error, text, sizeof text));
    CALL(out[10] = AbstractState_keyed_output(state, HE3_iCpmass, &error, text, sizeof text));
    CALL(AbstractState_build_phase_envelope(state, "", &error, text, sizeof text));
    CALL(AbstractState_free(state, &error, text, sizeof text));
    CALL(SatXFunTdll(&out[20], &out[60], &T));
}

int main(void) {
    static double first[RESULT_COUNT], out[RESULT_COUNT];
    Registers own = registers();
    for (size_t i = 0; i < sizeof HOSTS / sizeof *HOSTS; i++) {
        set_registers(HOSTS[i]);
        host = registers();
        call_library(i ? out : first);
        set_registers(own);
        if (changes) return printf("%d calls changed the environment of host %d\n", changes, (int)i), 1;
        if (i && memcmp(first, out, sizeof out)) return printf("host %d got other digits\n", (int)i), 1;
    }
    return printf("enthalpy %.15g\n", first[0]), 0;
}
