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
#else
#define HE3_API __attribute__((visibility("default")))
#endif
#include "he3.h" /* generated */

#include "internal.h"
#include "tables.h" /* generated */

#include "errors.c"
#include "names.c"
#include "kernel.c"
#include "props.c"
#include "states.c"
#include "he3pak.c"

#include "coolprop_names.h" /* generated */
