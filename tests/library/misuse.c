/* Threads call every function at once, with seeded strings and numbers that are mostly wrong. Run under sanitizers. */
#include <assert.h>
#include <math.h>
#include <pthread.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "he3.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define PICK(array) (array)[next() % COUNT(array)]
static _Thread_local uint64_t seed;
static char megabyte[1 << 20];

static uint64_t next(void) { return (seed = seed * 6364136223846793005u + 1442695040888963407u) >> 33; }

static double number(void) {
    double odd[] = {NAN, INFINITY, -INFINITY, 0, -1, 1, 0.5, 1e-320, 1e308};
    return next() % 5 ? exp(next() % 20000 / 1000.0 - 5) : PICK(odd);
}

/* A sound name, or one with a character changed, or worse. */
static const char *spoiled(const char *name, char *copy) {
    int choice = next() % 16;
    if (choice > 3) return name;
    if (choice < 2) return choice ? NULL : megabyte;
    strcpy(copy, name);
    copy[next() % strlen(name)] = choice == 2 ? PICK("[]&|():.e-%n") : (char)next();
    return copy;
}

/* Every array has exactly the room that is claimed for it, so the sanitizer sees a write beyond that. */
static void misuse_lists(long state, const char *fluid, const char *output, const char *input, char *buffer, long size) {
    long error, room = next() % 4, rows = next() % 3, columns = room, count;
    double a[] = {number(), number()}, b[] = {number()}, fractions[] = {next() % 2, 0};
    double *table = malloc(rows * room * sizeof(double)), *list = malloc(room * sizeof(double));
    PropsSImulti(output, input, a, next() % 3, "P", b, 1, "HEOS", fluid, fractions, next() % 3, table, &rows, &columns);
    columns = room;
    Props1SImulti(output, "", fluid, fractions, next() % 2, list, next() % 9 ? &columns : NULL);
    AbstractState_set_mass_fractions(state, fractions, next() % 3, &error, buffer, size);
    AbstractState_get_mole_fractions(state, list, room, &count, &error, buffer, size);
    AbstractState_get_mole_fractions_satState(state, next() % 2 ? "gas" : input, list, room, &count, &error, buffer, size);
    AbstractState_get_fugacities(state, list, room, next() % 9 ? &count : NULL, &error, buffer, size);
    AbstractState_get_chemical_potential(state, (long)(next() % 5) - 2, &error, buffer, size);
    AbstractState_first_two_phase_deriv_splined(state, HE3_iDmass, next() % 45, HE3_iP, number(), &error, buffer, size);
    AbstractState_all_critical_points(state, room, list, list, list, &count, &error, buffer, size);
    AbstractState_fluid_names(state, buffer, &error, buffer, size);
    AbstractState_fluid_param_string(state, next() % 2 ? "BibTeX-EOS" : input, buffer, size, &error, buffer, size);
    if (buffer) memset(buffer, 'l', size);
    get_parameter_information_string(output, buffer, size), C_extract_backend(fluid, buffer, size, buffer, size);
    he3_uncertainty(output, input, a[0], "P", b[0], fluid, room ? list : NULL, NULL, buffer, size);
    PropsS(output, input, a[0], "P", b[0], fluid), Props1(output, fluid), saturation_ancillary(fluid, output, 0, input, a[1]);
    if (next() % 100 == 0) {
        double points[2 * HE3_ENVELOPE_POINTS];
        set_reference_stateD(fluid, number(), number(), 0, number()), set_reference_stateS(fluid, next() % 2 ? "DEF" : input);
        AbstractState_build_phase_envelope(state, input, &error, buffer, size);
        AbstractState_get_phase_envelope_data(state, HE3_ENVELOPE_POINTS, points, points, points, points, points, points,
                                              &error, buffer, size);
    }
    free(table), free(list);
}

static void *work(void *first_seed) {
    const char *fluids[] = {"Helium3", "He4", "He3He4", "HEOS::He3[0.25]&He4[7.5e-1]", "He3&He4", "Water",
                            "HUANG::He3"};
    const char *outputs[] = {"D", "C", "V", "L", "Phase", "Tcrit", "second_sound", "d(H)/d(T)|P", "d(P)/d(T)|sigma",
                             "d(d(P)/d(T)|D)/d(T)|D", "D,Tcrit,H"};
    const char *inputs[] = {"T", "T", "P", "P|liquid", "Q", "Dmolar", "H", "Smolar", "U"};
    char copies[4][64], own[600];
    long error, answers = 0;
    seed = (uintptr_t)first_seed;
    for (int i = 0; i < 6000; i++) {
        long size = next() % 3 ? 700 : next() % 12;
        char *buffer = next() % 9 ? malloc(size) : NULL;
        const char *fluid = spoiled(PICK(fluids), copies[0]), *output = spoiled(PICK(outputs), copies[1]);
        const char *first = spoiled(PICK(inputs), copies[2]), *second = spoiled(PICK(inputs), copies[3]);
        answers += isfinite(PropsSI(output, first, number(), second, number(), fluid));
        Props1SI(fluid, output), get_param_index(output), get_input_pair_index(first);
        PhaseSI(first, number(), second, number(), fluid, buffer, size);
        get_global_param_string(i % 2 ? "errstring" : output, buffer, size);

        long state = AbstractState_factory("HEOS", fluid, &error, buffer, size), keys[] = {HE3_iT, next() % 90, 1, 2, 3};
        assert((state > 0) == (error == 0));
        double a[] = {number(), number()}, b[] = {number(), number()}, out[2], table[40];
        AbstractState_set_fractions(state, i % 7 ? (double[]){0.1, 0.9} : i % 2 ? a : NULL, next() % 3, NULL, buffer, size);
        if (i % 9 == 0) AbstractState_specify_phase(state, spoiled("phase_gas", copies[1]), &error, buffer, size);
        AbstractState_update(state, next() % 45, a[0], b[0], &error, buffer, size);
        double value = AbstractState_keyed_output(state, next() % 90, &error, buffer, size);
        assert(isfinite(value) == (error == 0));
        AbstractState_saturated_liquid_keyed_output(state, next() % 90, &error, buffer, size);
        AbstractState_second_partial_deriv(state, next() % 45, HE3_iT, HE3_iP, HE3_iP, next() % 45, &error, buffer, size);
        AbstractState_first_saturation_deriv(state, next() % 45, HE3_iT, &error, buffer, size);
        AbstractState_update_and_5_out(state, HE3_PT_INPUTS, a, i % 5 ? b : NULL, (long)(next() % 4) - 1, keys, out, out, out,
                                       out, i % 3 ? out : NULL, &error, buffer, size);
        misuse_lists(state, fluid, output, first, buffer, size);
        AbstractState_free(state, &error, buffer, size);
        AbstractState_phase(i % 2 ? state : -(long)next(), &error, buffer, size);
        assert(error);
        Fundtdll(i % 5 ? table : NULL, a, i % 3 ? b : NULL), SatXFunTdll(table, NULL, a), TIPsatdll(out, i % 2 ? a : NULL);
        DFPTdll(out, NULL, a, b);
        free(buffer);

        /* The last error is this thread's own. */
        sprintf(copies[0], "Fluid%d", (int)(uintptr_t)first_seed);
        Props1SI(copies[0], "Tcrit");
        assert(get_global_param_string("errstring", own, sizeof own) && strstr(own, copies[0]));
    }
    assert(answers > 300);
    return NULL;
}

int main(void) {
    pthread_t threads[4];
    memset(megabyte, 'A', sizeof megabyte - 1);
    for (uintptr_t i = 0; i < 4; i++) pthread_create(&threads[i], NULL, work, (void *)(i + 1));
    for (int i = 0; i < 4; i++) pthread_join(threads[i], NULL);
    return puts("survived"), 0;
}
