/* Calls the kernel, whose entry points _kernel/api.py describes, and words its failures. */

extern const char packed_fluid[], blank_state[];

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
#define KERNEL(state, name) ((state)->is_faster ? faster_##name : baseline_##name)
#else
static bool is_faster_usable(void) { return false; }
#define KERNEL(state, name) baseline_##name
#endif

typedef struct {
    double record[STATE_LENGTH]; /* the kernel's STATE */
    double x;                    /* NaN until the state has a composition */
    bool is_faster;
} State;

static void start_state(State *state) {
    memcpy(state->record, blank_state, sizeof state->record);
    state->x = NAN;
    state->is_faster = is_faster_usable();
}

static bool has_composition(double x) {
    return !isnan(x) || fail("The mixture has no composition. Write Helium3[0.3]&Helium4[0.7], or set its fractions");
}

/* It forgets the last result. */
static void set_composition(State *state, double x) {
    memcpy(state->record, blank_state, IMPOSED_PHASE_PLACE * sizeof(double));
    if (x != state->x) KERNEL(state, set_mole_fraction)(packed_fluid, state->record, state->x = x);
}

static double raw_output(State *state, const Output *output) {
    double value = KERNEL(state, read)(packed_fluid, state->record, output->request);
    return output->request[0] == PHASE_ROW && !isnan(value) ? PHASES[(int)value].value : value;
}

static const char *text_of(const Named *table, int count, int64_t code) {
    for (int i = 0; i < count; i++)
        if (table[i].value == code) return table[i].name;
    return "the model has no answer";
}

/* What a name in braces stands for, in one of REFUSALS. */
static double limit_named(State *state, const char *name) {
    double T = state->record[REFUSED_PLACE], p = state->record[REFUSED_PLACE + 1];
    Output output;
    if (!strcmp(name, "T") || !strcmp(name, "p")) return *name == 'T' ? T : p;
    if (strcmp(name, "melting")) return of_key(key_named(name), WHOLE, &output) ? raw_output(state, &output) : NAN;
    KERNEL(state, evaluate)(packed_fluid, state->record, MELTING_PRESSURE, 1, 1, &T);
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
    int64_t status = KERNEL(state, flash)(packed_fluid, state->record, first->input * VARIABLE_COUNT + second->input, a, b);
    if (status) {
        char reason[LONGEST_MESSAGE];
        word_refusal(state, status, reason);
        fail("Helium with x = %.9g of helium-3, at %s = %.15g, %s = %.15g: %s.", state->x, first->name, a, second->name, b,
             reason);
    }
    return status;
}

/* HUGE_VAL if there is none. */
static double value_of(State *state, const Output *output) {
    if (!has_composition(state->x)) return HUGE_VAL;
    double value = raw_output(state, output);
    if (!isnan(value)) return value;
    int64_t why;
    memcpy(&why, &state->record[WHY_PLACE], sizeof why);
    fail("Helium with x = %.9g of helium-3 has no %s here: %s.", state->x, output->key ? output->key->name : "such derivative",
         text_of(MISSING, COUNT(MISSING), why));
    return HUGE_VAL;
}

/* For the functions that take no handle. */
static State *own_state(double x, int imposed_phase) {
    static _Thread_local State state;
    static _Thread_local bool is_started;
    if (!has_composition(x)) return NULL;
    if (!is_started) start_state(&state), is_started = true;
    set_composition(&state, x);
    state.record[IMPOSED_PHASE_PLACE] = imposed_phase;
    return &state;
}
