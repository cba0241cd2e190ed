/* Words the kernel's refusals, from the templates that _backends/wording/texts.py describes. */

/* What a template's names stand for, apart from the fluid's constants and the refused state */
typedef struct {
    int cause, variable;
    double melting;
    const Key *output; /* NULL for a flash or a derivative */
} Refusal;

/* Adds to a message, as far as it has room. */
__attribute__((format(printf, 2, 3))) static void append(char message[LONGEST_MESSAGE], const char *format, ...) {
    size_t length = strlen(message);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message + length, LONGEST_MESSAGE - length, format, arguments);
    va_end(arguments);
}

static double constant_named(State *state, const char *name) {
    Output output;
    return of_key(key_named(name), WHOLE, &output) ? raw_output(state, &output) : NAN;
}

static int root_count(const State *state) {
    int64_t count;
    memcpy(&count, &state->work[ROOT_COUNT_PLACE], sizeof count);
    return (int)count;
}

static void append_roots(char message[LONGEST_MESSAGE], State *state) {
    for (int i = 0; i < root_count(state); i++) {
        const double *root = &state->work[REFUSED_PLACE + i * ROOT_LENGTH];
        double T = root[0], p = root[1], molar_density = root[2], Q = root[3], phase = root[4];
        append(message, "%s%s (T = %.9g K, P = %.9g Pa, D = %.9g kg/m3", i ? " and " : "", PHASES[(int)phase].name, T, p,
               molar_density * constant_named(state, "molar_mass"));
        if (Q >= 0) append(message, ", Q = %.6g", Q);
        append(message, ")");
    }
}

static void append_named(char message[LONGEST_MESSAGE], State *state, const Refusal *refusal, char *name) {
    const char *digits = split(name, ":");
    if (!strcmp(name, "input")) {
        append(message, "%s", INPUTS_IN_WORDS[refusal->variable]);
    } else if (!strcmp(name, "count")) {
        append(message, "%s", root_count(state) == 2 ? "two" : "several");
    } else if (!strcmp(name, "roots")) {
        append_roots(message, state);
    } else if (!strcmp(name, "equilibrium")) {
        for (int i = 0; i < COUNT(IN_EQUILIBRIUM); i++)
            if (&KEYS[IN_EQUILIBRIUM[i].value] == refusal->output) append(message, "%s", IN_EQUILIBRIUM[i].name);
    } else {
        double value = !strcmp(name, "T")         ? state->work[REFUSED_PLACE]
                       : !strcmp(name, "p")       ? state->work[REFUSED_PLACE + 1]
                       : !strcmp(name, "melting") ? refusal->melting
                                                  : constant_named(state, name);
        append(message, "%.*g", digits ? *digits - '0' : 6, value);
    }
}

/* `templates` has a row for each model, and in it the place in TEMPLATES for each cause. */
static void word(char message[LONGEST_MESSAGE], State *state, const Refusal *refusal, const Wording *templates) {
    const Model *model = state->model;
    bool is_pure = model->takes_any_x && (state->x == 0 || state->x == 1);
    int number = is_pure ? DEFAULT_MODELS[state->x ? HELIUM3 : HELIUM4] : (int)(model - MODELS);
    char pattern[LONGEST_TEMPLATE], *text = pattern, *name;
    snprintf(pattern, sizeof pattern, "%s", TEMPLATES[templates[number][refusal->cause]]);
    *message = '\0';
    while ((name = split(text, "{"))) {
        append(message, "%s", text);
        text = split(name, "}");
        append_named(message, state, refusal, name);
    }
    append(message, "%s", text);
}

static void refuse(State *state, const Refusal *refusal, const char *what) {
    char words[LONGEST_MESSAGE];
    word(words, state, refusal, WORDING_FOR_CODE);
    fail("%sHelium with x = %.9g of helium-3%s: %s", state->model->prefix, state->x, what, words);
#ifdef __wasm__
    word(last_plain_error, state, refusal, WORDING_FOR_PAGE);
#endif
}

/* Returns the kernel's status, which is 0 on success. */
static int64_t flash(State *state, const Key *first, double a, const Key *second, double b) {
    int pair = first->input * VARIABLE_COUNT + second->input;
    int64_t status = KERNEL(state, flash)(state->record->bytes, state->work, pair, a, b);
    if (status) {
        char what[LONGEST_NAME];
        double cause[] = {(double)status, pair, a, b};
        evaluate(state, CAUSE_OF_FLASH, COUNT(cause), cause);
        snprintf(what, sizeof what, ", at %s = %.15g, %s = %.15g", first->name, a, second->name, b);
        refuse(state, &(Refusal){(int)cause[0], (int)cause[1], cause[2], NULL}, what);
    }
    return status;
}

static bool solve(State *state, const char *name1, double a, const char *name2, double b) {
    return !flash(state, key_named(name1), a, key_named(name2), b);
}

/* HUGE_VAL if there is none. */
static double value_of(State *state, const Output *output) {
    if (!has_composition(state->x)) return HUGE_VAL;
    double value = raw_output(state, output);
    if (!isnan(value)) return value;
    char what[LONGEST_NAME];
    double cause[] = {(double)output->request[0], (double)output->request[2]};
    evaluate(state, CAUSE_OF_OUTPUT, COUNT(cause), cause);
    snprintf(what, sizeof what, " has no %s here", output->key ? output->key->name : "such derivative");
    refuse(state, &(Refusal){(int)cause[0], 0, NAN, output->key}, what);
    return HUGE_VAL;
}

static double value_of_key(State *state, const Key *key, int side) {
    Output output;
    return of_key(key, side, &output) ? value_of(state, &output) : HUGE_VAL;
}
