/* A pumped helium-3 pot's cooling power, through both of CoolProp's interfaces.

   cc pot.c -I lib -L lib -lhe3 -Wl,-rpath,lib */
#include <math.h>
#include <stdio.h>

#include "he3.h"

int main(void) {
    char message[600];
    long error;
    double fed = PropsSI("Hmolar", "T", 1.5, "P", 2e4, "Helium3");

    long state = AbstractState_factory("HEOS", "Helium3", &error, message, sizeof message);
    AbstractState_update(state, HE3_QT_INPUTS, 1, 0.5, &error, message, sizeof message);
    double pumped = AbstractState_keyed_output(state, HE3_iHmolar, &error, message, sizeof message);
    if (error) return puts(message), 1;
    AbstractState_free(state, &error, message, sizeof message);
    printf("cooling %.15g J/mol\n", pumped - fed);

    if (isinf(PropsSI("D", "T", 1, "P", 1e7, "Helium3")) && get_global_param_string("errstring", message, sizeof message))
        puts(message);
    return 0;
}
