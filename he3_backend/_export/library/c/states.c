/* CoolProp's functions that take a handle.

   A handle is a slot's place plus a multiple of MOST_STATES that grows with each use, so a freed one is recognised.
   A slot's memory is kept for its next use and never freed, so no misuse of a handle can reach freed memory. */

#define MOST_STATES 16384
#define MOST_USES (INT32_MAX / MOST_STATES)
#define ERRORS long *errcode, char *buffer, long size
#define REPORT(is_ok) report(is_ok, errcode, buffer, size)

typedef struct {
    atomic_bool is_taken;
    atomic_long handle; /* 0 unless it is live */
    long uses;
    Selection selection;
    State *state;
} Slot;

static Slot slots[MOST_STATES];

static Slot *slot_of(long handle) {
    Slot *slot = handle > 0 ? &slots[handle % MOST_STATES] : NULL;
    if (slot && atomic_load(&slot->handle) == handle) return slot;
    return fail("The handle %ld is unknown, or was freed", handle), NULL;
}

static long new_handle(Selection selection) {
    for (long i = 0; i < MOST_STATES; i++) {
        Slot *slot = &slots[i];
        if (atomic_load(&slot->is_taken) || atomic_exchange(&slot->is_taken, true)) continue;
        if (!slot->state && !(slot->state = malloc(sizeof(State)))) {
            atomic_store(&slot->is_taken, false);
            return fail("There is no memory for another state"), -1;
        }
        slot->selection = selection, slot->uses = slot->uses % MOST_USES + 1;
        start_state(slot->state);
        if (!isnan(selection.x)) set_composition(slot->state, selection.x);
        atomic_store(&slot->handle, slot->uses * MOST_STATES + i);
        return slot->uses * MOST_STATES + i;
    }
    return fail("There are %d states already. Free some", MOST_STATES), -1;
}

long HE3_CALL he3_AbstractState_factory(const char *backend, const char *fluids, ERRORS) {
    char backend_name[LONGEST_NAME], names[LONGEST_NAME];
    Selection selection;
    bool is_read = copy_in(backend, backend_name) && copy_in(fluids, names) && read_fluid(backend_name, names, &selection);
    long handle = is_read ? new_handle(selection) : -1;
    REPORT(handle > 0);
    return handle;
}

void HE3_CALL he3_AbstractState_free(long handle, ERRORS) {
    Slot *slot = slot_of(handle);
    if (REPORT(slot) && atomic_compare_exchange_strong(&slot->handle, &handle, 0)) atomic_store(&slot->is_taken, false);
}

void HE3_CALL he3_AbstractState_set_fractions(long handle, const double *fractions, long n, ERRORS) {
    Slot *slot = slot_of(handle);
    if (REPORT(slot && set_fractions(&slot->selection, fractions, n))) set_composition(slot->state, slot->selection.x);
}

void HE3_CALL he3_AbstractState_specify_phase(long handle, const char *phase, ERRORS) {
    Slot *slot = slot_of(handle);
    char name[LONGEST_NAME];
    int code = NOT_IMPOSED;
    if (REPORT(slot && copy_in(phase, name) && read_phase(name, &code))) slot->state->record[IMPOSED_PHASE_PLACE] = code;
}

void HE3_CALL he3_AbstractState_unspecify_phase(long handle, ERRORS) {
    he3_AbstractState_specify_phase(handle, PHASES[NOT_IMPOSED].name, errcode, buffer, size);
}

/* The state that is to be updated, and its pair. */
static State *for_update(long handle, long number, const Pair **pair) {
    Slot *slot = slot_of(handle);
    return slot && has_composition(slot->state->x) && (*pair = pair_numbered(number)) ? slot->state : NULL;
}

void HE3_CALL he3_AbstractState_update(long handle, long input_pair, double value1, double value2, ERRORS) {
    const Pair *pair = NULL;
    State *state = for_update(handle, input_pair, &pair);
    REPORT(state && !flash(state, &KEYS[pair->first], value1, &KEYS[pair->second], value2));
}

/* `output` is NULL if its name could not be read. */
static double reported_value(long handle, const Output *output, ERRORS) {
    Slot *slot = slot_of(handle);
    double value = slot && output ? value_of(slot->state, output) : HUGE_VAL;
    REPORT(!isinf(value));
    return value;
}

static double keyed_output(long handle, long key, int side, ERRORS) {
    Output output;
    return reported_value(handle, of_key(key_numbered(key), side, &output) ? &output : NULL, errcode, buffer, size);
}

static double derivative(long handle, int kind, int count, const long numbers[], ERRORS) {
    const Key *keys[5] = {0};
    Output output;
    for (int i = 0; i < count; i++) keys[i] = key_numbered(numbers[i]);
    return reported_value(handle, of_derivative(kind, count, keys, &output) ? &output : NULL, errcode, buffer, size);
}

double HE3_CALL he3_AbstractState_keyed_output(long handle, long key, ERRORS) {
    return keyed_output(handle, key, WHOLE, errcode, buffer, size);
}

double HE3_CALL he3_AbstractState_saturated_liquid_keyed_output(long handle, long key, ERRORS) {
    return keyed_output(handle, key, LIQUID_SIDE, errcode, buffer, size);
}

double HE3_CALL he3_AbstractState_saturated_vapor_keyed_output(long handle, long key, ERRORS) {
    return keyed_output(handle, key, VAPOUR_SIDE, errcode, buffer, size);
}

int HE3_CALL he3_AbstractState_phase(long handle, ERRORS) {
    double number = keyed_output(handle, HE3_iPhase, WHOLE, errcode, buffer, size);
    return isinf(number) ? -1 : (int)number;
}

double HE3_CALL he3_AbstractState_first_partial_deriv(long handle, long of, long by, long constant, ERRORS) {
    return derivative(handle, PARTIAL, 3, (long[]){of, by, constant}, errcode, buffer, size);
}

double HE3_CALL he3_AbstractState_second_partial_deriv(long handle, long of, long by, long constant, long by2,
                                                       long constant2, ERRORS) {
    return derivative(handle, PARTIAL, 5, (long[]){of, by, constant, by2, constant2}, errcode, buffer, size);
}

double HE3_CALL he3_AbstractState_first_two_phase_deriv(long handle, long of, long by, long constant, ERRORS) {
    return derivative(handle, IN_TWO_PHASES, 3, (long[]){of, by, constant}, errcode, buffer, size);
}

double HE3_CALL he3_AbstractState_first_saturation_deriv(long handle, long of, long by, ERRORS) {
    return derivative(handle, SATURATION, 2, (long[]){of, by}, errcode, buffer, size);
}

/* As in CoolProp, a state that fails does not fail the call. */
static bool tabulate(long handle, long input_pair, const double *a, const double *b, long length, int count,
                     const long *keys, double *const columns[]) {
    const Pair *pair = NULL;
    State *state = for_update(handle, input_pair, &pair);
    Output outputs[5];
    if (!state) return false;
    if (length < 0) return fail("The length is negative");
    for (int k = 0; k < count; k++) {
        if (!a || !b || !keys || !columns[k]) return fail("An array is a null pointer");
        if (!of_key(key_numbered(keys[k]), WHOLE, &outputs[k])) return false;
    }
    for (long i = 0; i < length; i++) {
        bool is_solved = !flash(state, &KEYS[pair->first], a[i], &KEYS[pair->second], b[i]);
        for (int k = 0; k < count; k++) columns[k][i] = is_solved ? value_of(state, &outputs[k]) : HUGE_VAL;
    }
    return true;
}

void HE3_CALL he3_AbstractState_update_and_1_out(long handle, long input_pair, const double *a, const double *b,
                                                 long length, long key, double *out, ERRORS) {
    REPORT(tabulate(handle, input_pair, a, b, length, 1, &key, &out));
}

void HE3_CALL he3_AbstractState_update_and_5_out(long handle, long input_pair, const double *a, const double *b,
                                                 long length, long *keys, double *out1, double *out2, double *out3,
                                                 double *out4, double *out5, ERRORS) {
    double *columns[] = {out1, out2, out3, out4, out5};
    REPORT(tabulate(handle, input_pair, a, b, length, 5, keys, columns));
}

void HE3_CALL he3_AbstractState_update_and_common_out(long handle, long input_pair, const double *a, const double *b,
                                                      long length, double *T, double *p, double *rho, double *h,
                                                      double *s, ERRORS) {
    long keys[] = {HE3_iT, HE3_iP, HE3_iDmolar, HE3_iHmolar, HE3_iSmolar};
    he3_AbstractState_update_and_5_out(handle, input_pair, a, b, length, keys, T, p, rho, h, s, errcode, buffer, size);
}
