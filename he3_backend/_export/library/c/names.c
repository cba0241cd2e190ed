/* Reads the names of keys, phases and derivatives. */

typedef struct {
    int64_t request[REQUEST_LENGTH];
    const Key *key; /* NULL for a derivative */
} Output;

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

static const Key *read_key(const char *text) {
    char name[LONGEST_NAME];
    return copy_in(text, name) ? key_named(name) : NULL;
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

static char lower(char letter) { return letter >= 'A' && letter <= 'Z' ? (char)(letter - 'A' + 'a') : letter; }

/* Case and hyphens do not count. `plain` has neither. */
static bool is_spelled(const char *text, const char *plain) {
    for (; *text; text++)
        if (*text != '-' && lower(*text) != *plain++) return false;
    return !*plain;
}

/* Such as "liquid", "phase_liquid" or "iphase_liquid" */
static bool read_phase(const char *text, int *code) {
    char name[LONGEST_NAME];
    if (!copy_in(text, name)) return false;
    for (char *letter = name; *letter; letter++) *letter = lower(*letter);
    const char *bare = name + (*name == 'i');
    bare += strncmp(bare, "phase_", 6) ? 0 : 6;
    for (*code = 0; *code < COUNT(PHASES); ++*code)
        if (is_spelled(bare, PHASES[*code].name)) return true;
    return fail("Unknown phase '%s'", text);
}

/* Of a saturated state; -1 if the text names neither side. */
static int read_side(const char *text) {
    char name[LONGEST_NAME];
    if (!copy_in(text, name)) return -1;
    if (!strcmp(name, "liquid")) return LIQUID_SIDE;
    if (!strcmp(name, "gas")) return VAPOUR_SIDE;
    return fail("Unknown side '%s'. Write liquid or gas", name), -1;
}

static bool of_key(const Key *key, int side, Output *output) {
    if (key) *output = (Output){{key->row, side}, key};
    return key;
}

static bool is_constant(const Output *output) { return output->key && output->key->is_constant; }

/* `keys` are of, by, constant, and the last two again. Along saturation the constants are not read. */
static bool of_derivative(int kind, int count, const Key *const keys[], Output *output) {
    *output = (Output){{DERIVATIVE, WHOLE, kind, ABSENT, ABSENT, ABSENT, ABSENT, ABSENT}, NULL};
    for (int i = 0; i < count; i++) {
        if (kind == SATURATION && (i == 2 || i == 4)) continue;
        if (!keys[i]) return false;
        if (keys[i]->variable < 0) return fail("There are no derivatives with %s", keys[i]->name);
        output->request[3 + i] = keys[i]->variable;
    }
    return true;
}

/* Cuts up "d(of)/d(by)|constant", where `of` may be a derivative itself. Returns `of`; NULL if it is not of that form. */
static char *peel(char *text, char **by, char **constant) {
    char *bracket = strrchr(text, '(');
    if (strncmp(text, "d(", 2) || bracket < text + 5 || strncmp(bracket - 3, ")/d(", 4)) return NULL;
    bracket[-3] = '\0';
    *by = bracket + 1, *constant = split(*by, ")|");
    return *constant ? text + 2 : NULL;
}

/* A key, or a derivative such as "d(H)/d(T)|P", "d(P)/d(T)|sigma" or "d(d(P)/d(T)|D)/d(T)|D". */
static bool read_output(const char *text, Output *output) {
    char name[LONGEST_NAME], *words[5];
    if (!copy_in(text, name)) return false;
    if (strncmp(name, "d(", 2)) return of_key(key_named(name), WHOLE, output);
    int count = 3;
    words[0] = peel(name, &words[1], &words[2]);
    if (words[0] && !strncmp(words[0], "d(", 2)) {
        count = 5, words[3] = words[1], words[4] = words[2];
        words[0] = peel(words[0], &words[1], &words[2]);
    }
    if (!words[0]) return fail("Cannot read '%s'. Write a derivative as d(H)/d(T)|P", text);
    bool is_saturated = is_spelled(words[2], "sigma") && is_spelled(words[count - 1], "sigma");
    const Key *keys[5] = {0};
    for (int i = 0; i < count; i++)
        if (!(is_saturated && (i == 2 || i == 4))) keys[i] = key_named(words[i]);
    return of_derivative(is_saturated ? SATURATION : PARTIAL, count, keys, output);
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
