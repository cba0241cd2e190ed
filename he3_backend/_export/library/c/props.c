/* CoolProp's functions that take names, and give properties. */

typedef struct {
    const Key *first, *second;
    int phase;
} Inputs;

static bool read_inputs(const char *name1, const char *name2, Inputs *inputs) {
    return (inputs->first = read_input(name1, &inputs->phase)) && (inputs->second = read_input(name2, &inputs->phase));
}

static bool is_echo(const Output *output, const Inputs *inputs) {
    return output->key && (output->key == inputs->first || output->key == inputs->second);
}

static double do_PropsSI(const char *output_name, const char *name1, double a, const char *name2, double b,
                         const char *fluid) {
    Selection selection;
    Output output;
    Inputs inputs = {.phase = NOT_IMPOSED};
    if (!read_prefixed_fluid(fluid, &selection) || !read_output(output_name, &output)) return HUGE_VAL;
    if (!is_constant(&output) && !read_inputs(name1, name2, &inputs)) return HUGE_VAL;
    State *state = borrow(selection.model, x_of(&selection), inputs.phase);
    if (!state) return HUGE_VAL;
    double value = HUGE_VAL;
    if (is_echo(&output, &inputs))
        value = output.key == inputs.first ? a : b; /* unchecked, as in CoolProp */
    else if (is_constant(&output) || !flash(state, inputs.first, a, inputs.second, b))
        value = value_of(state, &output);
    give_back(state);
    return value;
}

static void do_propssi_(const char *output, const char *name1, const double *a, const char *name2, const double *b,
                        const char *fluid, double *result) {
    if (are_given(result)) *result = are_given(a && b) ? do_PropsSI(output, name1, *a, name2, *b, fluid) : HUGE_VAL;
}

/* As in CoolProp, a fluid and a key may come in either order. */
static void put_fluid_first(const char **fluid, const char **key_name) {
    Output output;
    if (read_output(*fluid, &output) || read_prefixed_fluid(*key_name, &(Selection){0})) {
        const char *other = *fluid;
        *fluid = *key_name, *key_name = other;
    }
    last_error[0] = '\0';
}

static bool check_constant(const Output *output) {
    return is_constant(output) || fail("%s depends on the state", output->key ? output->key->name : "A derivative");
}

static double do_Props1SI(const char *fluid, const char *key_name) {
    Output output;
    put_fluid_first(&fluid, &key_name);
    return read_output(key_name, &output) && check_constant(&output) ? do_PropsSI(key_name, "", 0, "", 0, fluid) : HUGE_VAL;
}

static long do_PhaseSI(const char *name1, double a, const char *name2, double b, const char *fluid, char *phase, int n) {
    double number = do_PropsSI("Phase", name1, a, name2, b, fluid);
    if (isinf(number)) return copy_out("unknown: ", last_error, phase, n);
    return give_text(text_of(PHASES, COUNT(PHASES), (int64_t)number), phase, n);
}

static double do_saturation_ancillary(const char *fluid, const char *output_name, int Q, const char *name, double value) {
    Selection selection;
    Inputs inputs = {.phase = NOT_IMPOSED};
    const Key *key = read_key(output_name);
    if (!key || !read_prefixed_fluid(fluid, &selection) || !read_inputs(name, "Q", &inputs)) return HUGE_VAL;
    State *state = borrow(selection.model, x_of(&selection), NOT_IMPOSED);
    bool is_solved = state && !flash(state, inputs.first, value, inputs.second, Q);
    double result = is_solved ? value_of_key(state, key, WHOLE) : HUGE_VAL;
    give_back(state);
    return result;
}

/* Lists of names */

static atomic_char list_delimiter = ',';

/* A new array, which the caller frees. */
static Output *read_outputs(const char *list, long room, long *count) {
    if (!list) return fail("A string is a null pointer"), NULL;
    const char delimiter[] = {atomic_load(&list_delimiter), '\0'};
    *count = 1;
    for (const char *letter = list; *letter; letter++) *count += *letter == *delimiter;
    if (*count > room) return fail("There are %ld outputs, and room for %ld", *count, room), NULL;
    Output *outputs = calloc((size_t)*count, sizeof *outputs);
    if (!outputs) return fail("There is no memory for the outputs"), NULL;
    for (long k = 0; k < *count; k++) {
        char name[LONGEST_NAME + 1]; /* a longer name is cut to one that is still too long */
        size_t length = strcspn(list, delimiter);
        snprintf(name, sizeof name, "%.*s", length < LONGEST_NAME ? (int)length : LONGEST_NAME, list);
        if (!read_output(name, &outputs[k])) return free(outputs), NULL;
        list += length + 1;
    }
    return outputs;
}

static bool read_listed_fluids(const char *backend, const char *list, const double *fractions, long count,
                               Selection *selection) {
    char backend_name[LONGEST_NAME], names[LONGEST_NAME];
    if (!copy_in(backend, backend_name) || !copy_in(list, names)) return false;
    char *delimiter = strchr(names, atomic_load(&list_delimiter));
    if (delimiter) *delimiter = '&';
    if (!read_fluid(backend_name, names, selection)) return false;
    bool keeps_its_own = count == 0 || (count == 1 && fractions && *fractions == 1 && !isnan(x_of(selection)));
    return keeps_its_own || set_fractions(selection, fractions, count);
}

/* Returns whether any cell has a value. As in CoolProp, a state is solved only if some output needs that. */
static bool fill_row(State *state, const Inputs *inputs, double a, double b, const Output *outputs, long count, double *row) {
    bool only_echoes = true, only_constants = true, has_value = false;
    for (long k = 0; k < count; k++) only_echoes &= is_echo(&outputs[k], inputs), only_constants &= is_constant(&outputs[k]);
    bool is_solved = only_echoes || only_constants || !flash(state, inputs->first, a, inputs->second, b);
    for (long k = 0; k < count; k++) {
        if (!is_solved)
            row[k] = HUGE_VAL;
        else if (is_echo(&outputs[k], inputs))
            row[k] = outputs[k].key == inputs->first ? a : b;
        else
            row[k] = value_of(state, &outputs[k]);
        has_value |= row[k] != HUGE_VAL;
    }
    return has_value;
}

/* One value serves every state. Returns 0 on failure. */
static long count_states(long count1, long count2, long room) {
    long count = count1 > count2 ? count1 : count2;
    if (count1 < 1 || count2 < 1 || (count1 != count2 && count1 != 1 && count2 != 1))
        return fail("The inputs have %ld and %ld values", count1, count2);
    return count <= room ? count : fail("There are %ld states, and room for %ld", count, room);
}

static void do_PropsSImulti(const char *output_names, const char *name1, double a[], long count1, const char *name2,
                            double b[], long count2, char *backend, const char *fluids, const double fractions[],
                            long fraction_count, double result[], long *rows, long *columns) {
    Selection selection;
    Inputs inputs = {.phase = NOT_IMPOSED};
    long height = 0, width = 0;
    bool has_value = false, is_read = are_given(a && b && result && rows && columns) &&
                                      read_listed_fluids(backend, fluids, fractions, fraction_count, &selection) &&
                                      (height = count_states(count1, count2, *rows));
    Output *outputs = is_read ? read_outputs(output_names, *columns, &width) : NULL;
    bool needs_inputs = false;
    for (long k = 0; outputs && k < width; k++) needs_inputs |= !is_constant(&outputs[k]);
    is_read = outputs && (!needs_inputs || read_inputs(name1, name2, &inputs));
    State *state = is_read ? borrow(selection.model, x_of(&selection), inputs.phase) : NULL;
    for (long i = 0; state && i < height; i++)
        has_value |= fill_row(state, &inputs, a[count1 > 1 ? i : 0], b[count2 > 1 ? i : 0], outputs, width, result + i * width);
    give_back(state);
    free(outputs);
    if (rows) *rows = has_value ? height : 0;
    if (columns) *columns = has_value ? width : 0;
}

static void do_Props1SImulti(const char *output_names, char *backend, const char *fluids, const double fractions[],
                             long fraction_count, double result[], long *columns) {
    Selection selection;
    long width = 0;
    bool is_ok = are_given(result && columns) && read_listed_fluids(backend, fluids, fractions, fraction_count, &selection);
    Output *outputs = is_ok ? read_outputs(output_names, *columns, &width) : NULL;
    is_ok = outputs;
    for (long k = 0; is_ok && k < width; k++) is_ok = check_constant(&outputs[k]);
    State *state = is_ok ? borrow(selection.model, x_of(&selection), NOT_IMPOSED) : NULL;
    is_ok = state && fill_row(state, &(Inputs){0}, 0, 0, outputs, width, result);
    give_back(state);
    free(outputs);
    if (columns) *columns = is_ok ? width : 0;
}
