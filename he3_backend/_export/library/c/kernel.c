/* Calls the kernel, whose entry points _kernel/api.py describes, and words its failures. */

extern const char blank_state[];

#define DECLARE_KERNEL(prefix)                                        \
    int64_t prefix##_set_mole_fraction(const void *, void *, double); \
    int64_t prefix##_flash(const void *, void *, int64_t, double, double); \
    double prefix##_read(const void *, void *, const int64_t *);      \
    int64_t prefix##_evaluate(const void *, void *, int64_t, int64_t, int64_t, double *);
DECLARE_KERNEL(baseline)

#if KERNELS == 2
#include <cpuid.h>
DECLARE_KERNEL(faster)

/* Whether the processor is x86-64-v3, and the system saves its wide registers. */
static bool is_faster_usable(void) {
    const unsigned basic = bit_FMA | bit_MOVBE | bit_OSXSAVE | bit_AVX | bit_F16C, newer = bit_BMI | bit_AVX2 | bit_BMI2;
    unsigned a, b, c, d;
    if (!__get_cpuid(1, &a, &b, &c, &d) || (c & basic) != basic) return false;
    if (!__get_cpuid_count(7, 0, &a, &b, &c, &d) || (b & newer) != newer) return false;
    __asm__("xgetbv" : "=a"(a), "=d"(d) : "c"(0));
    return (a & 6) == 6;
}

/* A virtual machine takes many microseconds over each cpuid. */
static bool has_faster_kernel(void) {
    static atomic_int known; /* 0 until it has been asked, and then 1 plus the answer */
    if (!atomic_load(&known)) atomic_store(&known, 1 + is_faster_usable());
    return atomic_load(&known) - 1;
}
#define KERNEL(state, name) ((state)->is_faster ? faster_##name : baseline_##name)
#else
static bool has_faster_kernel(void) { return false; }
#define KERNEL(state, name) baseline_##name
#endif

typedef struct {
    double work[STATE_LENGTH]; /* the kernel's STATE */
    double x;                  /* NaN until the state has a composition */
    Record *record;
    const Model *model;
    bool is_faster;
} State;

/* It takes over the caller's use of the record. The state's memory was zero at first. */
static bool start_state(State *state, const Model *model, Record *record) {
    if (!record) return false;
    release(state->record);
    memcpy(state->work, blank_state, sizeof state->work);
    state->x = NAN, state->record = record, state->model = model, state->is_faster = has_faster_kernel();
    return true;
}

/* A field such as T_PLACE, of the whole state or of one of its phases */
static double stored(const State *state, int side, int place) { return state->work[side * RESULT_LENGTH + place]; }

static void evaluate(State *state, int function, int count, double values[]) {
    KERNEL(state, evaluate)(state->record->bytes, state->work, function, 1, count, values);
}

static bool has_composition(double x) {
    return !isnan(x) || fail("The mixture has no composition. Write Helium3[0.3]&Helium4[0.7], or set its fractions");
}

/* It forgets the last result. */
static void set_composition(State *state, double x) {
    memcpy(state->work, blank_state, IMPOSED_PHASE_PLACE * sizeof(double));
    if (x != state->x) KERNEL(state, set_mole_fraction)(state->record->bytes, state->work, state->x = x);
}

static double raw_output(State *state, const Output *output) {
    double value = KERNEL(state, read)(state->record->bytes, state->work, output->request);
    return output->request[0] == PHASE_ROW && !isnan(value) ? PHASES[(int)value].value : value;
}

static const char *text_of(const Named *table, int count, int64_t code) {
    for (int i = 0; i < count; i++)
        if (table[i].value == code) return table[i].name;
    return "the model has no answer";
}

/* What a name in braces stands for, in one of REFUSALS. */
static double limit_named(State *state, const char *name) {
    double T = state->work[REFUSED_PLACE], p = state->work[REFUSED_PLACE + 1];
    Output output;
    if (!strcmp(name, "T") || !strcmp(name, "p")) return *name == 'T' ? T : p;
    if (!strcmp(name, "lowest")) return state->model->gives_pressure_only ? limit_named(state, "P_min") : LOWEST_PRESSURE;
    if (strcmp(name, "melting")) return of_key(key_named(name), WHOLE, &output) ? raw_output(state, &output) : NAN;
    evaluate(state, MELTING_PRESSURE, 1, &T);
    return T;
}

static void word_refusal(State *state, int64_t status, char reason[LONGEST_MESSAGE]) {
    char pattern[LONGEST_MESSAGE / 2], *text = pattern, *name;
    snprintf(pattern, sizeof pattern, "%s", text_of(REFUSALS, COUNT(REFUSALS), status));
    for (; (name = split(text, "{")); reason += strlen(reason)) {
        char *rest = split(name, "}");
        sprintf(reason, "%s%.9g", text, limit_named(state, name));
        text = rest;
    }
    strcpy(reason, text);
}

/* Returns the kernel's status, which is 0 on success. */
static int64_t flash(State *state, const Key *first, double a, const Key *second, double b) {
    int64_t status = KERNEL(state, flash)(state->record->bytes, state->work, first->input * VARIABLE_COUNT + second->input, a, b);
    if (status) {
        char reason[LONGEST_MESSAGE];
        word_refusal(state, status, reason);
        fail("%sHelium with x = %.9g of helium-3, at %s = %.15g, %s = %.15g: %s.", state->model->prefix, state->x,
             first->name, a, second->name, b, reason);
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
    int64_t why;
    memcpy(&why, &state->work[WHY_PLACE], sizeof why);
    fail("%sHelium with x = %.9g of helium-3 has no %s here: %s.", state->model->prefix, state->x,
         output->key ? output->key->name : "such derivative", text_of(MISSING, COUNT(MISSING), why));
    return HUGE_VAL;
}

static double value_of_key(State *state, const Key *key, int side) {
    Output output;
    return of_key(key, side, &output) ? value_of(state, &output) : HUGE_VAL;
}
