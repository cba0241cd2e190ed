/* The stated uncertainty of an output, which CoolProp has no function for. */

static double part_of_uncertainty(State *state, const Key *key, int part) {
    char name[LONGEST_NAME];
    snprintf(name, sizeof name, "uncertainty of %s", key->name);
    return value_of(state, &(Output){{UNCERTAINTY, WHOLE, key->row, part}, &(Key){.name = name}});
}

/* A result that is not wanted may be a null pointer. On failure the numbers are infinite, and the basis is empty. */
static int do_he3_uncertainty(const char *output, const char *name1, double a, const char *name2, double b,
                              const char *fluid, double *relative, double *absolute, char *basis, int n) {
    Selection selection;
    Inputs inputs = {.phase = NOT_IMPOSED};
    const Key *key = read_key(output);
    bool is_read = key && read_prefixed_fluid(fluid, &selection) && read_inputs(name1, name2, &inputs);
    State *state = is_read ? borrow(selection.model, x_of(&selection), inputs.phase) : NULL;
    bool is_solved = state && !flash(state, inputs.first, a, inputs.second, b);
    double code = is_solved ? part_of_uncertainty(state, key, BASIS_PART) : HUGE_VAL;
    bool is_stated = !isinf(code);
    if (relative) *relative = is_stated ? part_of_uncertainty(state, key, RELATIVE_PART) : HUGE_VAL;
    if (absolute) *absolute = is_stated ? part_of_uncertainty(state, key, ABSOLUTE_PART) : HUGE_VAL;
    give_back(state);
    return (!basis || give_text(is_stated ? BASES[(int)code] : "", basis, n)) && is_stated;
}
