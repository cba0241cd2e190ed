/* Times the C library on the states in the file that it is given: pairs of doubles, p and then T. Prints seconds. */
#include <stdio.h>
#include <time.h>

#include "he3.h"

static double states[4000][2];

int main(int argument_count, char **arguments) {
    size_t count = argument_count == 2 ? fread(states, sizeof *states, 4000, fopen(arguments[1], "rb")) : 0;
    long error, state = AbstractState_factory("HEOS", "Helium3", &error, NULL, 0);
    for (int by_name = 0; by_name < 2; by_name++) {
        clock_t best = 0;
        for (int pass = 0; pass < 60; pass++) {
            clock_t start = clock();
            for (size_t i = 0; i < count; i++) {
                if (by_name) {
                    PropsSI("Hmass", "P", states[i][0], "T", states[i][1], "Helium3");
                } else {
                    AbstractState_update(state, HE3_PT_INPUTS, states[i][0], states[i][1], &error, NULL, 0);
                    AbstractState_keyed_output(state, HE3_iHmass, &error, NULL, 0);
                }
            }
            if (!pass || clock() - start < best) best = clock() - start;
        }
        printf("%g\n", (double)best / CLOCKS_PER_SEC / count);
    }
    return error;
}
