/* PropsSI for GNU Octave, which cannot load a C library itself. MATLAB's mex takes the same file.

   mkoctfile --mex he3_props.c -Ilib -Llib -lhe3 -Wl,-rpath,lib
   he3_props("D", "T", 4, "P", 1e5, "Helium3") */
#include <math.h>

#include "he3.h"
#include "mex.h"

void mexFunction(int result_count, mxArray *results[], int count, const mxArray *arguments[]) {
    char text[6][200], message[600];
    if (count != 6) mexErrMsgTxt("he3_props(output, name1, value1, name2, value2, fluid)");
    for (int i = 0; i < count; i++) {
        int is_sound = i == 2 || i == 4 ? mxIsDouble(arguments[i]) && mxGetNumberOfElements(arguments[i]) == 1
                                        : !mxGetString(arguments[i], text[i], sizeof text[i]);
        if (!is_sound) mexErrMsgTxt("The values must be single numbers, and the rest names");
    }
    double value = he3_PropsSI(text[0], text[1], mxGetScalar(arguments[2]), text[3], mxGetScalar(arguments[4]), text[5]);
    if (isinf(value) && he3_get_global_param_string("errstring", message, sizeof message)) mexErrMsgTxt(message);
    results[0] = mxCreateDoubleScalar(value);
}
