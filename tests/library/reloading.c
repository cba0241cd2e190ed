/* Loads, uses and unloads the library again and again. Prints the bytes that each time leaves on the heap. */
#include <dlfcn.h>
#include <malloc.h>
#include <stdio.h>

#include "he3.h"

#define TIMES 30
#define FUNCTION(name) ((__typeof__(name) *)dlsym(library, #name))

static size_t heap(void) { return mallinfo2().uordblks + mallinfo2().hblkhd; }

static void use_once(void) {
    void *library = dlopen("./libhe3.so", RTLD_NOW);
    long error;
    FUNCTION(set_reference_stateS)("Helium3", "NBP");
    FUNCTION(PropsSI)("H", "T", 4, "P", 1e5, "HUANG::Helium3");
    FUNCTION(AbstractState_free)(FUNCTION(AbstractState_factory)("HEOS", "Helium3", &error, NULL, 0), &error, NULL, 0);
    dlclose(library);
}

int main(void) {
    for (int i = 0; i < TIMES; i++) use_once(); /* until the allocator's own caches are full */
    double before = heap();
    for (int i = 0; i < TIMES; i++) use_once();
    return printf("%.0f\n", (heap() - before) / TIMES), 0;
}
