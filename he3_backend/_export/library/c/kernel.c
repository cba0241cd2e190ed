/* Calls the kernel, whose entry points _kernel/api.py describes. */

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
