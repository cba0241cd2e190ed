/* A thread with a stack of 64 kB starts in a program that links the library, and solves every pair on it. */
#include <math.h>
#include <pthread.h>
#include <stdio.h>

#include "he3.h"

static int answers;

static void *work(void *unused) {
    const char *fluids[] = {"Helium3", "Helium4", "He3He4"}, *keys[] = {"T", "P", "D", "H", "S", "U"};
    for (int f = 0; f < 3; f++) {
        for (double T = 0.3; T < 20; T *= 3) {
            double values[6];
            for (int i = 0; i < 6; i++) values[i] = PropsSI(keys[i], "T", T, "P", 3e3, fluids[f]);
            for (int i = 0; i < 6; i++)
                for (int k = 0; k < i; k++)
                    answers += isfinite(PropsSI("d(d(P)/d(T)|D)/d(T)|D", keys[i], values[i], keys[k], values[k], fluids[f]));
        }
    }
    return NULL;
}

int main(void) {
    pthread_attr_t settings;
    pthread_t thread;
    pthread_attr_init(&settings);
    pthread_attr_setstacksize(&settings, 64 * 1024);
    if (pthread_create(&thread, &settings, work, NULL)) return puts("the thread did not start"), 1;
    pthread_join(thread, NULL);
    return printf("%d\n", answers), 0;
}
