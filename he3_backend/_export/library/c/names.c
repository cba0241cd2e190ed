/* Reads the names of keys, phases, derivatives and fluids. */

typedef struct {
    int64_t request[REQUEST_LENGTH];
    const Key *key; /* NULL for a derivative */
} Output;

typedef struct {
    int count;          /* of components that were named */
    bool helium3_first; /* of two */
    double x;           /* the mole fraction of helium-3; NaN until it is given */
} Selection;

static int compare_spelling(const void *name, const void *row) { return strcmp(name, ((const Named *)row)->name); }

static int compare_number(const void *number, const void *row) {
    long a = *(const long *)number, b = ((const Numbered *)row)->number;
    return (a > b) - (a < b);
}

static const Key *key_named(const char *name) {
    const Named *found = bsearch(name, SPELLINGS, COUNT(SPELLINGS), sizeof *found, compare_spelling);
    if (!found) fail("Unknown key '%s'", name);
    return found ? &KEYS[found->value] : NULL;
}

static const Key *key_numbered(long number) {
    const Numbered *found = bsearch(&number, KEY_NUMBERS, COUNT(KEY_NUMBERS), sizeof *found, compare_number);
    if (!found) fail("Unknown key number %ld", number);
    return found ? &KEYS[found->key] : NULL;
}

static const Pair *pair_numbered(long number) {
    for (int i = 0; i < COUNT(PAIRS); i++)
        if (PAIRS[i].number == number) return &PAIRS[i];
    fail("Unknown input pair %ld", number);
    return NULL;
}

/* Ends `text` at the separator, and returns what follows it; NULL if there is none. */
static char *split(char *text, const char *separator) {
    char *place = strstr(text, separator);
    if (!place) return NULL;
    *place = '\0';
    return place + strlen(separator);
}

/* Case and hyphens do not count. `plain` has neither. */
static bool is_spelled(const char *text, const char *plain) {
    for (; *text; text++) {
        char letter = *text >= 'A' && *text <= 'Z' ? (char)(*text - 'A' + 'a') : *text;
        if (letter != '-' && letter != *plain++) return false;
    }
    return !*plain;
}

static bool read_phase(const char *name, int *code) {
    const char *bare = name + (*name == 'i');
    bare += strncmp(bare, "phase_", 6) ? 0 : 6;
    for (*code = 0; *code < COUNT(PHASES); ++*code)
        if (is_spelled(bare, PHASES[*code].name)) return true;
    return fail("Unknown phase '%s'", name);
}

static bool of_key(const Key *key, int side, Output *output) {
    if (key) *output = (Output){{key->row, side}, key};
    return key;
}

/* `keys` are of, by, constant, and the same two again. Along saturation there are only the first two. */
static bool of_derivative(int kind, int count, const Key *const keys[], Output *output) {
    *output = (Output){{DERIVATIVE, WHOLE, kind, ABSENT, ABSENT, ABSENT, ABSENT, ABSENT}, NULL};
    for (int i = 0; i < count; i++) {
        if (!keys[i]) return false;
        if (keys[i]->variable < 0) return fail("There are no derivatives with %s", keys[i]->name);
        output->request[3 + i] = keys[i]->variable;
    }
    return true;
}

/* A key, or a derivative such as "d(H)/d(T)|P" or "d(P)/d(T)|sigma". */
static bool read_output(const char *text, Output *output) {
    char name[LONGEST_NAME];
    if (!copy_in(text, name)) return false;
    if (strncmp(name, "d(", 2)) return of_key(key_named(name), WHOLE, output);
    char *by = split(name, ")/d("), *constant = by ? split(by, ")|") : NULL;
    if (!constant || strchr(constant, '(')) return fail("Cannot read '%s'. Write a first derivative as d(H)/d(T)|P", text);
    bool is_saturated = is_spelled(constant, "sigma");
    const Key *keys[] = {key_named(name + 2), key_named(by), is_saturated ? NULL : key_named(constant)};
    return of_derivative(is_saturated ? SATURATION : PARTIAL, is_saturated ? 2 : 3, keys, output);
}

/* A key, perhaps with a phase as in "P|liquid". `phase` stays as it is if there is none. */
static const Key *read_input(const char *text, int *phase) {
    char name[LONGEST_NAME];
    if (!copy_in(text, name)) return NULL;
    char *hint = split(name, "|");
    if (hint && *phase != NOT_IMPOSED) return fail("Impose the phase on one input only"), NULL;
    const Key *key = hint && !read_phase(hint, phase) ? NULL : key_named(name);
    if (key && key->input < 0) return fail("%s cannot be an input", key->name), NULL;
    return key;
}

/* A number and its closing bracket; else NaN. strtod reads a point by the locale, so the point moves into the exponent. */
static double read_fraction(const char *text) {
    char digits[LONGEST_NAME + 32], *end;
    int count = 0, decimals = -1;
    for (; (*text >= '0' && *text <= '9') || (*text == '.' && decimals < 0); text++) {
        if (*text != '.') digits[count++] = *text;
        if (*text == '.' || decimals >= 0) decimals++;
    }
    long exponent = 0;
    if (*text == 'e' || *text == 'E') exponent = strtol(text + 1, &end, 10), text = end;
    if (!count || strcmp(text, "]") || exponent < -9999 || exponent > 9999) return NAN;
    snprintf(digits + count, 32, "e%ld", exponent - (decimals > 0 ? decimals : 0));
    return strtod(digits, NULL);
}

static bool set_fractions(Selection *selection, const double *fractions, long count) {
    if (!fractions || count != selection->count) return fail("Expected %d fractions", selection->count);
    double first = fractions[0], second = count == 2 ? fractions[1] : 0;
    if (!(first >= 0 && first <= 1 && second >= 0 && second <= 1 && fabs(first + second - 1) <= ROUNDED_SUM + 1e-12))
        return fail("Fractions must lie between 0 and 1, and sum to one");
    if (count == 2) selection->x = (selection->helium3_first ? first : second) / (first + second);
    return true;
}

static const FluidName *fluid_named(const char *name, bool is_component) {
    for (int i = 0; i < COUNT(FLUID_NAMES); i++)
        if ((is_component || !FLUID_NAMES[i].is_coolprops) && is_spelled(name, FLUID_NAMES[i].name)) return &FLUID_NAMES[i];
    fail("This library has no fluid '%s'. Its fluids are " FLUIDS_LIST ", and Helium3&Helium4", name);
    return NULL;
}

/* Such as "Helium3" or "Helium3[0.3]&Helium4[0.7]". It writes into `text`. */
static bool read_fluid(const char *backend, char *text, Selection *selection) {
    char *names[] = {text, split(text, "&")};
    int count = names[1] ? 2 : 1, shares = 0;
    double x[2] = {0}, fractions[2] = {0};
    for (int i = 0; i < count; i++) {
        char *share = split(names[i], "[");
        const FluidName *fluid = fluid_named(names[i], count == 2);
        if (!fluid) return false;
        x[i] = fluid->x, fractions[i] = share ? read_fraction(share) : NAN, shares += share != NULL;
    }
    if (count == 2 && fabs(x[0] - x[1]) != 1) return fail("A mixture is of Helium3 and Helium4");
    bool is_default = !*backend || is_spelled(backend, "heos") || is_spelled(backend, "?");
    if (!is_default && !(is_spelled(backend, "landau") && count == 1 && x[0] == 0))
        return fail("This library has no backend '%s' for that fluid. Use HEOS", backend);
    *selection = (Selection){count, x[0] == 1, count == 1 ? x[0] : NAN};
    return !shares || set_fractions(selection, fractions, count);
}

/* With any prefix, as in "HEOS::Helium3". */
static bool read_prefixed_fluid(const char *text, Selection *selection) {
    char name[LONGEST_NAME];
    if (!copy_in(text, name)) return false;
    char *fluid = split(name, "::");
    return fluid ? read_fluid(name, fluid, selection) : read_fluid("", name, selection);
}
