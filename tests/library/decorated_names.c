/* Finds PropsSI in a 32-bit he3.dll by each name that is given, as a wrapper does, and calls it by stdcall. */
#include <stdio.h>
#include <windows.h>

typedef double(__stdcall *Props)(const char *, const char *, double, const char *, double, const char *);

int main(int count, char **names) {
    HMODULE library = LoadLibraryA("he3.dll");
    double enthalpy = 0;
    for (int i = 1; i < count; i++) {
        Props props = (Props)GetProcAddress(library, names[i]);
        if (!props) return printf("%s is missing\n", names[i]), 1;
        enthalpy = props("H", "T", 4, "P", 1e5, "Helium3");
    }
    return printf("enthalpy %.15g\n", enthalpy), !FreeLibrary(library);
}
