/* CoolProp's functions that take names. */

double HE3_CALL he3_PropsSI(const char *output_name, const char *name1, double value1, const char *name2, double value2,
                            const char *fluid) {
    Selection selection;
    Output output;
    if (!read_prefixed_fluid(fluid, &selection) || !read_output(output_name, &output)) return HUGE_VAL;
    int phase = NOT_IMPOSED;
    const Key *first = NULL, *second = NULL;
    bool needs_state = !(output.key && output.key->is_constant);
    if (needs_state && !((first = read_input(name1, &phase)) && (second = read_input(name2, &phase)))) return HUGE_VAL;
    State *state = own_state(selection.x, phase);
    if (!state) return HUGE_VAL;
    /* CoolProp echoes an input, unchecked. */
    if (needs_state && (output.key == first || output.key == second)) return output.key == first ? value1 : value2;
    return needs_state && flash(state, first, value1, second, value2) ? HUGE_VAL : value_of(state, &output);
}

/* As in CoolProp, the two may come in either order. */
double HE3_CALL he3_Props1SI(const char *fluid, const char *key_name) {
    Output output;
    if (read_output(fluid, &output)) {
        const char *other = fluid;
        fluid = key_name, key_name = other;
    }
    last_error[0] = '\0';
    if (!read_output(key_name, &output)) return HUGE_VAL;
    if (!(output.key && output.key->is_constant)) return fail("%s depends on the state", key_name), HUGE_VAL;
    return he3_PropsSI(key_name, "", 0, "", 0, fluid);
}

long HE3_CALL he3_PhaseSI(const char *name1, double value1, const char *name2, double value2, const char *fluid,
                          char *phase, int n) {
    double number = he3_PropsSI("Phase", name1, value1, name2, value2, fluid);
    if (isinf(number)) return copy_out("unknown: ", last_error, phase, n);
    return copy_out("", text_of(PHASES, COUNT(PHASES), (int64_t)number), phase, n) || fail("The buffer is too short");
}

long HE3_CALL he3_get_global_param_string(const char *parameter, char *text, int n) {
    char name[LONGEST_NAME];
    if (!copy_in(parameter, name)) return 0;
    if (!strcmp(name, "errstring")) {
        if (!copy_out("", last_error, text, n)) return 0; /* it is kept for a longer buffer */
        last_error[0] = '\0';
        return 1;
    }
    const char *value = !strcmp(name, "version")                                          ? VERSION
                        : is_spelled(name, "fluidslist") || !strcmp(name, "fluids_list") ? FLUIDS_LIST
                        : !strcmp(name, "parameter_list")                                 ? PARAMETER_LIST
                        : !strcmp(name, "warnstring")                                     ? ""
                                                                                          : NULL;
    if (!value) return fail("Unknown parameter '%s'", name);
    return copy_out("", value, text, n) || fail("The buffer is too short");
}

long HE3_CALL he3_get_param_index(const char *key_name) {
    char name[LONGEST_NAME];
    const Key *key = copy_in(key_name, name) ? key_named(name) : NULL;
    for (int i = 0; key && i < COUNT(KEY_NUMBERS); i++)
        if (&KEYS[KEY_NUMBERS[i].key] == key) return KEY_NUMBERS[i].number;
    if (key) fail("%s has no number. Ask PropsSI for it", name);
    return -1;
}

long HE3_CALL he3_get_input_pair_index(const char *pair) {
    char name[LONGEST_NAME];
    if (!copy_in(pair, name)) return -1;
    for (int i = 0; i < COUNT(PAIRS); i++)
        if (!strcmp(PAIRS[i].name, name)) return PAIRS[i].number;
    return fail("Unknown input pair '%s'", name), -1;
}
