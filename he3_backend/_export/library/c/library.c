/* The whole C layer, as one unit. It holds names, handles and messages, and no physics. */
#include <math.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef _WIN32
#define HE3_API __declspec(dllexport)
#elif defined(__wasm__)
#define HE3_API /* the linker is told what to export, and drops the rest */
#else
#define HE3_API __attribute__((visibility("default")))
#endif
#include "he3.h" /* generated */

#include "internal.h"
#include "prototypes.h" /* generated */
#include "tables.h"     /* generated */

#include "errors.c"
#include "floating_point.c"
#include "names.c"
#include "fluids.c"
#include "records.c"
#include "kernel.c"
#include "refusals.c"
#include "scratch.c"

#include "props.c"
#include "old_units.c"
#include "reference.c"
#include "uncertainty.c"
#include "information.c"
#include "states.c"
#include "composition.c"
#include "envelope.c"
#include "he3pak.c"

#include "entry_points.h" /* generated */

/* This also runs at a program's exit, when other threads may be inside the library. So it frees only what is idle. */
__attribute__((destructor)) static void unload(void) {
    free_spare_states();
    free_idle_slots();
    forget_records();
}
