/* Reads the names of fluids and backends, and their fractions. */

typedef struct {
    const Model *model;
    const char *backend_name;
    int count;           /* of components */
    bool is_blend;       /* whether one name stood for both */
    int components[2];   /* HELIUM3 or HELIUM4, in the order in which they were named */
    double fractions[2]; /* by moles; NaN until they are given */
} Selection;

/* The mole fraction of helium-3 */
static double x_of(const Selection *selection) {
    double given = selection->fractions[selection->count == 2 && selection->components[1] == HELIUM3];
    return selection->model->takes_any_x || isnan(given) ? given : selection->model->x;
}

static const char *after_blanks(const char *text) { return text + strspn(text, " \t\r\n"); }

/* A number and its closing bracket; else NaN. strtod reads a point by the locale, so the point moves into the exponent. */
static double read_fraction(const char *text) {
    char digits[LONGEST_NAME + 32], *end;
    int count = 0, decimals = -1;
    text = after_blanks(text);
    bool is_negative = *text == '-';
    text += *text == '+' || *text == '-';
    for (; (*text >= '0' && *text <= '9') || (*text == '.' && decimals < 0); text++) {
        if (*text != '.') digits[count++] = *text;
        if (*text == '.' || decimals >= 0) decimals++;
    }
    long exponent = 0;
    if (lower(*text) == 'e') {
        exponent = strtol(text + 1, &end, 10);
        if (end == text + 1) return NAN;
        text = end;
    }
    if (!count || strcmp(after_blanks(text), "]") || exponent < -9999 || exponent > 9999) return NAN;
    snprintf(digits + count, 32, "e%ld", exponent - (decimals > 0 ? decimals : 0));
    return is_negative ? 0 - strtod(digits, NULL) : strtod(digits, NULL);
}

/* Scales them to a sum of exactly one. */
static bool check_fractions(const double *given, long count, int expected, double checked[2]) {
    if (!given || count != expected) return fail("Expected %d fractions", expected);
    double first = given[0], second = count == 2 ? given[1] : 0, sum = first + second;
    if (!(first >= 0 && first <= 1 && second >= 0 && second <= 1 && fabs(sum - 1) <= ROUNDED_SUM + 1e-12))
        return fail("Fractions must lie between 0 and 1, and sum to one");
    checked[0] = first / sum, checked[1] = second / sum;
    return true;
}

static bool set_fractions(Selection *selection, const double *fractions, long count) {
    double checked[2];
    const Model *model = selection->model;
    if (selection->is_blend && count == 1) /* all of it is the named blend */
        return check_fractions(fractions, 1, 1, checked) && set_fractions(selection, (double[]){model->x, 1 - model->x}, 2);
    if (!check_fractions(fractions, count, selection->count, checked)) return false;
    double x = checked[selection->components[0] != HELIUM3];
    if (count == 2 && !model->takes_any_x && fabs(x - model->x) > 1e-9)
        return fail("%sthis model is for %g of helium-3 alone", model->prefix, model->x);
    memcpy(selection->fractions, checked, sizeof checked);
    return true;
}

static const FluidName *fluid_named(const char *name) {
    for (int i = 0; i < COUNT(FLUID_NAMES); i++)
        if (is_spelled(name, FLUID_NAMES[i].name)) return &FLUID_NAMES[i];
    fail("This library has no fluid '%s'. Its fluids are " FLUIDS_LIST ", and Helium3&Helium4", name);
    return NULL;
}

static const BackendName *backend_named(const char *name, int fluid) {
    for (int i = 0; i < COUNT(BACKEND_NAMES); i++)
        if (MODELS[BACKEND_NAMES[i].model].fluid == fluid && is_spelled(name, BACKEND_NAMES[i].name)) return &BACKEND_NAMES[i];
    fail("This library has no backend '%s' for that fluid. Use HEOS", name);
    return NULL;
}

static Selection selection_of(const BackendName *backend) {
    const Model *model = &MODELS[backend->model];
    if (model->fluid != BLEND) return (Selection){model, backend->reported_name, 1, false, {model->fluid}, {1}};
    return (Selection){model, backend->reported_name, 2, true, {HELIUM3, HELIUM4}, {model->x, 1 - model->x}};
}

/* Such as "Helium3" or "Helium3[0.3]&Helium4[0.7]". It writes into `text`. */
static bool read_fluid(const char *backend_name, char *text, Selection *selection) {
    char *names[] = {text, split(text, "&")};
    int count = names[1] ? 2 : 1, shares = 0;
    const FluidName *fluids[2] = {0};
    double fractions[2] = {0};
    for (int i = 0; i < count; i++) {
        char *share = split(names[i], "[");
        if (!(fluids[i] = fluid_named(names[i]))) return false;
        fractions[i] = share ? read_fraction(share) : NAN, shares += share != NULL;
    }
    if (count == 2 && fluids[0]->fluid + fluids[1]->fluid != HELIUM3 + HELIUM4)
        return fail("A mixture is of Helium3 and Helium4");
    const BackendName *backend = backend_named(backend_name, count == 2 ? BLEND : fluids[0]->fluid);
    if (!backend) return false;
    if (count == 1 && fluids[0]->is_coolprops && !backend->takes_coolprops_names)
        return fail("This library has no fluid '%s', which is CoolProp's own. Write Helium4", text);
    *selection = selection_of(backend);
    if (count == 2)
        *selection = (Selection){selection->model, backend->reported_name, 2, false, {fluids[0]->fluid, fluids[1]->fluid}, {NAN, NAN}};
    if (*selection->model->warning) last_warning = selection->model->warning;
    if (shares && isnan(fractions[0] + fractions[1]))
        return fail("Cannot read the fractions. Write Helium3[0.3]&Helium4[0.7]");
    return !shares || set_fractions(selection, fractions, count);
}

/* With any prefix, as in "HEOS::Helium3". */
static bool read_prefixed_fluid(const char *text, Selection *selection) {
    char name[LONGEST_NAME];
    if (!copy_in(text, name)) return false;
    char *fluid = split(name, "::");
    return fluid ? read_fluid(name, fluid, selection) : read_fluid("", name, selection);
}
