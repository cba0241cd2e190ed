/* Helium-3 through CoolProp's C interface: cc load_in_c.c -lCoolProp && ./a.out Helium3.json */
#include <stdio.h>

/* As declared in CoolPropLib.h */
void add_fluids_as_JSON(const char *backend, const char *fluid, long *error, char *message, long message_size);
double PropsSI(const char *output, const char *name1, double value1, const char *name2, double value2, const char *fluid);

int main(int count, char **words) {
    static char fluid[1 << 20], message[1000];
    long error = 0;
    FILE *file = count == 2 ? fopen(words[1], "r") : NULL;
    if (!file || !fread(fluid, 1, sizeof fluid - 1, file)) {
        fputs("Give the path of Helium3.json\n", stderr);
        return 1;
    }
    fclose(file);
    add_fluids_as_JSON("HEOS", fluid, &error, message, sizeof message);
    if (error) {
        fprintf(stderr, "%s\n", message);
        return 1;
    }
    printf("%.4f kg/m3 at 4 K and 1 bar\n", PropsSI("D", "T", 4.0, "P", 1e5, "Helium3"));
    return 0;
}
