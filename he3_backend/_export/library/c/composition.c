/* A state's functions that concern its components. Lists follow the order in which those were named. */

enum { FUGACITY, FUGACITY_COEFFICIENT, CHEMICAL_POTENTIAL }; /* COMPONENT_KEYS has each for both isotopes in turn */

static void do_AbstractState_fluid_names_checkedMemory(long handle, char *text, long length, ERRORS) {
    Held *held = held_by(handle);
    char names[LONGEST_NAME] = "";
    for (int i = 0; held && i < held->selection.count; i++) {
        if (i) strcat(names, (char[]){atomic_load(&list_delimiter), '\0'});
        strcat(names, description_of(&MODELS[DEFAULT_MODELS[held->selection.components[i]]], "name"));
    }
    REPORT(held && give_text(names, text, length));
}

static void do_AbstractState_fluid_names(long handle, char *text, ERRORS) {
    do_AbstractState_fluid_names_checkedMemory(handle, text, size, errcode, buffer, size);
}

static void do_AbstractState_set_mole_fractions(long handle, const double *fractions, long n, ERRORS) {
    Held *held = held_by(handle);
    if (!REPORT(held && set_fractions(&held->selection, fractions, n)) || x_of(&held->selection) == held->state.x) return;
    set_composition(&held->state, x_of(&held->selection));
    held->has_envelope = false;
}

static void do_AbstractState_set_fractions(long handle, const double *fractions, long n, ERRORS) {
    do_AbstractState_set_mole_fractions(handle, fractions, n, errcode, buffer, size);
}

static void do_AbstractState_set_mass_fractions(long handle, const double *fractions, long n, ERRORS) {
    Held *held = held_by(handle);
    double moles[2] = {0};
    if (!REPORT(held && check_fractions(fractions, n, held->selection.count, moles))) return;
    for (int i = 0; i < n; i++) moles[i] /= MOLAR_MASSES[held->selection.components[i]];
    double sum = moles[0] + moles[1];
    do_AbstractState_set_mole_fractions(handle, (double[]){moles[0] / sum, moles[1] / sum}, n, errcode, buffer, size);
}

/* `n` gets the count even if there is no room for the values. */
static bool give_list(const double list[2], int count, double *values, long capacity, long *n) {
    if (!are_given(values && n)) return false;
    *n = count;
    if (capacity < count) return fail("There are %d components, and room for %ld", count, capacity);
    memcpy(values, list, (size_t)count * sizeof *list);
    return true;
}

static void write_fractions(const Selection *selection, double x, double *fractions) {
    for (int i = 0; i < selection->count; i++) fractions[i] = selection->components[i] == HELIUM3 ? x : 1 - x;
}

static void do_AbstractState_get_mole_fractions(long handle, double *values, long capacity, long *n, ERRORS) {
    Held *held = held_by(handle);
    REPORT(held && give_list(held->selection.fractions, isnan(held->state.x) ? 0 : held->selection.count, values, capacity, n));
}

static void do_AbstractState_get_mole_fractions_satState(long handle, const char *side_name, double *values,
                                                         long capacity, long *n, ERRORS) {
    Held *held = held_by(handle);
    int side = read_side(side_name);
    double fractions[2];
    /* Reading any output of that side shows whether it exists. */
    if (!REPORT(held && side >= 0 && !isinf(value_of_key(&held->state, key_named("T"), side)))) return;
    write_fractions(&held->selection, stored(&held->state, side, X_PLACE), fractions);
    REPORT(give_list(fractions, held->selection.count, values, capacity, n));
}

static double of_component(Held *held, int quantity, long i) {
    if (i < 0 || i >= held->selection.count)
        return fail("No component %ld: there are %d, counted from 0", i, held->selection.count), HUGE_VAL;
    return value_of_key(&held->state, &COMPONENT_KEYS[2 * quantity + held->selection.components[i]], WHOLE);
}

static double of_one_component(long handle, int quantity, long i, ERRORS) {
    Held *held = held_by(handle);
    double value = held ? of_component(held, quantity, i) : HUGE_VAL;
    REPORT(!isinf(value));
    return value;
}

static bool of_all_components(long handle, int quantity, double *values, long capacity, long *n) {
    Held *held = held_by(handle);
    double list[2];
    for (int i = 0; held && i < held->selection.count; i++)
        if (isinf(list[i] = of_component(held, quantity, i))) return false;
    return held && give_list(list, held->selection.count, values, capacity, n);
}

static double do_AbstractState_get_fugacity(long handle, long i, ERRORS) {
    return of_one_component(handle, FUGACITY, i, errcode, buffer, size);
}

static double do_AbstractState_get_fugacity_coefficient(long handle, long i, ERRORS) {
    return of_one_component(handle, FUGACITY_COEFFICIENT, i, errcode, buffer, size);
}

static double do_AbstractState_get_chemical_potential(long handle, long i, ERRORS) {
    return of_one_component(handle, CHEMICAL_POTENTIAL, i, errcode, buffer, size);
}

static void do_AbstractState_get_fugacities(long handle, double *values, long capacity, long *n, ERRORS) {
    REPORT(of_all_components(handle, FUGACITY, values, capacity, n));
}

static void do_AbstractState_get_fugacity_coefficients(long handle, double *values, long capacity, long *n, ERRORS) {
    REPORT(of_all_components(handle, FUGACITY_COEFFICIENT, values, capacity, n));
}

static void do_AbstractState_get_chemical_potentials(long handle, double *values, long capacity, long *n, ERRORS) {
    REPORT(of_all_components(handle, CHEMICAL_POTENTIAL, values, capacity, n));
}
