/* HE3PAK's four entry points, for helium-3 in SI units per mass. What fails is NaN. */

#define HE3PAK_LENGTH 40

static double ask(State *state, const char *name) {
    Output output;
    double value = state && read_output(name, &output) ? value_of(state, &output) : NAN;
    return isinf(value) ? NAN : value;
}

static State *borrow_helium3(void) { return borrow(&MODELS[DEFAULT_MODELS[HELIUM3]], 1, NOT_IMPOSED); }

/* Returns the state; NULL if there is no such one. On the saturation curve, T and P give the liquid. */
static State *set_to(State *state, const char *name1, const double *a, const char *name2, const double *b) {
    if (!state || !are_given(a && b)) return NULL;
    int64_t status = flash(state, key_named(name1), *a, key_named(name2), *b);
    if (status == ON_SATURATION) status = flash(state, key_named(name1), *a, key_named("Q"), 0);
    return status ? NULL : state;
}

static double ask_at(const char *key, const char *name1, const double *a, const char *name2, const double *b) {
    State *state = borrow_helium3();
    double value = ask(set_to(state, name1, a, name2, b), key);
    give_back(state);
    return value;
}

static void fill(double *out, const double *T, const char *name, const double *value) {
    if (!out) return;
    State *borrowed = borrow_helium3(), *state = set_to(borrowed, "T", T, name, value);
    double properties[HE3PAK_LENGTH];
    for (int i = 0; i < HE3PAK_LENGTH; i++) properties[i] = NAN;
    HE3PAK_PROPERTIES(state, properties)
    properties[HE3PAK_OF_BOILING] = ask(set_to(state, "T", T, "Q", &(double){0}), "surface_tension");
    give_back(borrowed);
    memcpy(out, properties, sizeof properties);
}

static void do_DFPTdll(double *density, int *status, const double *p, const double *T) {
    double value = ask_at("Dmass", "T", T, "P", p);
    if (density) *density = value;
    if (status) *status = isnan(value) ? 1 : 0;
}

static void do_Fundtdll(double *out, const double *density, const double *T) { fill(out, T, "Dmass", density); }

static void do_SatXFunTdll(double *liquid, double *vapour, const double *T) {
    fill(liquid, T, "Q", &(double){0});
    fill(vapour, T, "Q", &(double){1});
}

static void do_TIPsatdll(double *T, const double *p) {
    if (T) *T = ask_at("T", "P", p, "Q", &(double){0});
}
