/* HE3PAK's four entry points, for helium-3 in SI units per mass. What fails is NaN. */

#define HE3PAK_LENGTH 40

static double ask(State *state, const char *name) {
    Output output;
    double value = state && read_output(name, &output) ? value_of(state, &output) : NAN;
    return isinf(value) ? NAN : value;
}

/* NULL if there is no such state. On the saturation curve, T and P give the liquid. */
static State *helium3_at(const char *name1, const double *a, const char *name2, const double *b) {
    if (!a || !b) return fail("An argument is a null pointer"), NULL;
    State *state = own_state(1, NOT_IMPOSED);
    int64_t status = flash(state, key_named(name1), *a, key_named(name2), *b);
    if (status == ON_SATURATION) status = flash(state, key_named(name1), *a, key_named("Q"), 0);
    return status ? NULL : state;
}

static void fill(double *out, const double *T, const char *name, const double *value) {
    if (!out) return;
    State *state = helium3_at("T", T, name, value);
    double properties[HE3PAK_LENGTH];
    for (int i = 0; i < HE3PAK_LENGTH; i++) properties[i] = NAN;
    HE3PAK_PROPERTIES(state, properties)
    if (state) properties[HE3PAK_OF_BOILING] = ask(helium3_at("T", T, "Q", &(double){0}), "surface_tension");
    memcpy(out, properties, sizeof properties);
}

void HE3_CALL DFPTdll(double *density, int *status, const double *p, const double *T) {
    double value = ask(helium3_at("T", T, "P", p), "Dmass");
    if (density) *density = value;
    if (status) *status = isnan(value) ? 1 : 0;
}

void HE3_CALL Fundtdll(double *out, const double *density, const double *T) { fill(out, T, "Dmass", density); }

void HE3_CALL SatXFunTdll(double *liquid, double *vapour, const double *T) {
    fill(liquid, T, "Q", &(double){0});
    fill(vapour, T, "Q", &(double){1});
}

void HE3_CALL TIPsatdll(double *T, const double *p) {
    if (T) *T = ask(helium3_at("P", p, "Q", &(double){0}), "T");
}
