/* CoolProp's functions that describe the library, its keys and its fluids, and its few settings. */

static const char *global_text(const char *name) {
    static const char *const TEXTS[][2] = {
        {"version", VERSION},
        {"gitrevision", "he3_backend " VERSION},
        {"fluidslist", FLUIDS_LIST},
        {"fluids_list", FLUIDS_LIST},
        {"parameter_list", PARAMETER_LIST},
        /* Wrappers ask for these lists when they load. */
        {"incompressible_list_pure", ""},
        {"incompressible_list_solution", ""},
        {"mixture_binary_pairs_list", ""},
        {"predefined_mixtures", ""},
        {"cubic_fluids_list", ""},
    };
    for (int i = 0; i < COUNT(TEXTS); i++)
        if (is_spelled(name, TEXTS[i][0])) return TEXTS[i][1];
    return fail("Unknown parameter '%s'", name), NULL;
}

static long do_get_global_param_string(const char *parameter, char *text, int n) {
    char name[LONGEST_NAME];
    if (!copy_in(parameter, name)) return 0;
    /* An error or a warning is given once, but is kept if it needs a longer buffer. */
    if (!strcmp(name, "errstring")) {
        if (!copy_out("", last_error, text, n)) return 0;
        last_error[0] = '\0';
        return 1;
    }
#ifdef __wasm__
    if (!strcmp(name, "plain_errstring")) return copy_out("", *last_error ? last_plain_error : "", text, n);
#endif
    if (!strcmp(name, "warnstring")) {
        if (!give_text(last_warning ? last_warning : "", text, n)) return 0;
        last_warning = NULL;
        return 1;
    }
    if (!give_text(global_text(name), text, n)) return 0;
    for (char *letter = text; *letter; letter++)
        if (*letter == ',') *letter = atomic_load(&list_delimiter);
    return 1;
}

static const Numbered *read_numbered_key(const char *name) {
    const Key *key = read_key(name);
    for (int i = 0; key && i < COUNT(KEY_NUMBERS); i++)
        if (&KEYS[KEY_NUMBERS[i].key] == key) return &KEY_NUMBERS[i];
    if (key) fail("%s has no number. Ask PropsSI for it", key->name);
    return NULL;
}

static long do_get_param_index(const char *name) {
    const Numbered *key = read_numbered_key(name);
    return key ? key->number : -1;
}

static long do_get_parameter_information_string(const char *name, char *text, int n) {
    static const char *const KINDS[] = {"short", "long", "units", "IO"};
    const Numbered *key = read_numbered_key(name);
    if (!key || !are_given(text)) return 0;
    for (int i = 0; i < COUNT(KINDS); i++)
        if (n > (int)strlen(KINDS[i]) && !strncmp(text, KINDS[i], (size_t)n)) return give_text(key->information[i], text, n);
    return fail("The buffer must hold the kind of information: short, long, units or IO");
}

static long do_get_input_pair_index(const char *pair) {
    char name[LONGEST_NAME];
    if (!copy_in(pair, name)) return -1;
    for (int i = 0; i < COUNT(PAIRS); i++)
        if (!strcmp(PAIRS[i].name, name)) return PAIRS[i].number;
    return fail("Unknown input pair '%s'", name), -1;
}

static const char *description_of(const Model *model, const char *parameter) {
    char name[LONGEST_NAME];
    if (!copy_in(parameter, name)) return NULL;
    for (int i = 0; i < COUNT(DESCRIPTIONS); i++)
        if (&MODELS[DESCRIPTIONS[i].model] == model && !strcmp(DESCRIPTIONS[i].name, name)) return DESCRIPTIONS[i].text;
    if (!strcmp(name, "JSON")) return fail("The fluids' JSON files come with the Python package alone"), NULL;
    return fail("Unknown fluid parameter '%s'", name), NULL;
}

static const char *read_description(const char *fluid, const char *parameter) {
    Selection selection;
    return read_prefixed_fluid(fluid, &selection) ? description_of(selection.model, parameter) : NULL;
}

static long do_get_fluid_param_string(const char *fluid, const char *parameter, char *text, int n) {
    return give_text(read_description(fluid, parameter), text, n);
}

static long do_get_fluid_param_string_len(const char *fluid, const char *parameter) {
    const char *text = read_description(fluid, parameter);
    return text ? (long)strlen(text) : -1;
}

static int do_C_is_valid_fluid_string(const char *fluid) { return read_prefixed_fluid(fluid, &(Selection){0}); }

static int do_C_extract_backend(const char *text, char *backend, long backend_length, char *fluid, long fluid_length) {
    char name[LONGEST_NAME];
    if (!copy_in(text, name)) return -1;
    const char *rest = split(name, "::");
    return give_text(rest ? name : "?", backend, backend_length) && give_text(rest ? rest : name, fluid, fluid_length) ? 0 : -1;
}

static void do_set_config_string(const char *key, const char *value) {
    char name[LONGEST_NAME], delimiter[LONGEST_NAME];
    if (!copy_in(key, name) || !copy_in(value, delimiter)) return;
    if (strcmp(name, "LIST_STRING_DELIMITER"))
        fail("The helium library has no setting '%s'", name);
    else if (strlen(delimiter) != 1)
        fail("The delimiter must be one character");
    else
        atomic_store(&list_delimiter, *delimiter);
}

static atomic_int debug_level;

static int do_get_debug_level(void) { return atomic_load(&debug_level); }

static void do_set_debug_level(int level) { atomic_store(&debug_level, level); }
