/* CoolProp's functions that take a handle.

   A handle is a slot's place plus a multiple of MOST_STATES that grows with each use, so a freed one is recognised.
   A slot's memory is kept for its next use until the library is unloaded, so a stale handle cannot reach freed memory. */

#define MOST_STATES 16384
#define MOST_USES (INT32_MAX / MOST_STATES)

typedef struct {
    double T, p, rho_vap, rho_liq, x_vap, x_liq;
} EnvelopePoint;

/* What a handle stands for */
typedef struct {
    State state;
    Selection selection;
    bool has_envelope;
    EnvelopePoint envelope[HE3_ENVELOPE_POINTS];
} Held;

typedef struct {
    atomic_bool is_taken;
    atomic_long handle; /* 0 unless it is live */
    long uses;
    Held *held;
} Slot;

static Slot slots[MOST_STATES];

static Held *held_by(long handle) {
    Slot *slot = handle > 0 ? &slots[handle % MOST_STATES] : NULL;
    if (slot && atomic_load(&slot->handle) == handle) return slot->held;
    return fail("The handle %ld is unknown, or was freed", handle), NULL;
}

static bool start_held(Slot *slot, Selection selection) {
    if (!slot->held && !(slot->held = calloc(1, sizeof(Held)))) return fail("There is no memory for another state");
    Held *held = slot->held;
    if (!start_state(&held->state, selection.model, record_in_force(selection.model->record))) return false;
    held->selection = selection, held->has_envelope = false;
    if (!isnan(x_of(&selection))) set_composition(&held->state, x_of(&selection));
    return true;
}

static long new_handle(Selection selection) {
    for (long i = 0; i < MOST_STATES; i++) {
        Slot *slot = &slots[i];
        if (atomic_load(&slot->is_taken) || atomic_exchange(&slot->is_taken, true)) continue;
        if (!start_held(slot, selection)) return atomic_store(&slot->is_taken, false), -1;
        slot->uses = slot->uses % MOST_USES + 1;
        atomic_store(&slot->handle, slot->uses * MOST_STATES + i);
        return slot->uses * MOST_STATES + i;
    }
    return fail("There are %d states already. Free some", MOST_STATES), -1;
}

static void free_idle_slots(void) {
    for (Slot *slot = slots; slot < slots + MOST_STATES; slot++) {
        if (!slot->held || atomic_exchange(&slot->is_taken, true)) continue;
        release(slot->held->state.record);
        free(slot->held);
        slot->held = NULL;
        atomic_store(&slot->is_taken, false);
    }
}

static long do_AbstractState_factory(const char *backend, const char *fluids, ERRORS) {
    char backend_name[LONGEST_NAME], names[LONGEST_NAME];
    Selection selection;
    bool is_read = copy_in(backend, backend_name) && copy_in(fluids, names) && read_fluid(backend_name, names, &selection);
    long handle = is_read ? new_handle(selection) : -1;
    REPORT(handle > 0);
    return handle;
}

static void do_AbstractState_free(long handle, ERRORS) {
    if (!REPORT(held_by(handle))) return;
    Slot *slot = &slots[handle % MOST_STATES];
    if (atomic_compare_exchange_strong(&slot->handle, &handle, 0)) atomic_store(&slot->is_taken, false);
}

static void do_AbstractState_backend_name_checkedMemory(long handle, char *text, long length, ERRORS) {
    Held *held = held_by(handle);
    REPORT(held && give_text(held->selection.backend_name, text, length));
}

static void do_AbstractState_backend_name(long handle, char *text, ERRORS) {
    do_AbstractState_backend_name_checkedMemory(handle, text, size, errcode, buffer, size);
}

static void do_AbstractState_fluid_param_string(long handle, const char *name, char *text, long length, ERRORS) {
    Held *held = held_by(handle);
    REPORT(held && give_text(description_of(held->selection.model, name), text, length));
}

static void do_AbstractState_specify_phase(long handle, const char *phase, ERRORS) {
    Held *held = held_by(handle);
    int code = NOT_IMPOSED;
    if (REPORT(held && read_phase(phase, &code))) held->state.work[IMPOSED_PHASE_PLACE] = code;
}

static void do_AbstractState_unspecify_phase(long handle, ERRORS) {
    do_AbstractState_specify_phase(handle, PHASES[NOT_IMPOSED].name, errcode, buffer, size);
}

/* The state that is to be updated, and its pair. */
static State *for_update(long handle, long number, const Pair **pair) {
    Held *held = held_by(handle);
    return held && has_composition(held->state.x) && (*pair = pair_numbered(number)) ? &held->state : NULL;
}

static void do_AbstractState_update(long handle, long input_pair, double value1, double value2, ERRORS) {
    const Pair *pair = NULL;
    State *state = for_update(handle, input_pair, &pair);
    REPORT(state && !flash(state, &KEYS[pair->first], value1, &KEYS[pair->second], value2));
}

/* `output` is NULL if its name could not be read. */
static double reported_value(long handle, const Output *output, ERRORS) {
    Held *held = held_by(handle);
    double value = held && output ? value_of(&held->state, output) : HUGE_VAL;
    REPORT(!isinf(value));
    return value;
}

static double keyed_output(long handle, long key, int side, ERRORS) {
    Output output;
    bool is_read = side >= 0 && of_key(key_numbered(key), side, &output);
    return reported_value(handle, is_read ? &output : NULL, errcode, buffer, size);
}

static double derivative(long handle, int kind, int count, const long numbers[], ERRORS) {
    const Key *keys[5] = {0};
    Output output;
    for (int i = 0; i < count; i++) keys[i] = key_numbered(numbers[i]);
    return reported_value(handle, of_derivative(kind, count, keys, &output) ? &output : NULL, errcode, buffer, size);
}

static double do_AbstractState_keyed_output(long handle, long key, ERRORS) {
    return keyed_output(handle, key, WHOLE, errcode, buffer, size);
}

static double do_AbstractState_saturated_liquid_keyed_output(long handle, long key, ERRORS) {
    return keyed_output(handle, key, LIQUID_SIDE, errcode, buffer, size);
}

static double do_AbstractState_saturated_vapor_keyed_output(long handle, long key, ERRORS) {
    return keyed_output(handle, key, VAPOUR_SIDE, errcode, buffer, size);
}

static double do_AbstractState_keyed_output_satState(long handle, const char *side, long key, ERRORS) {
    return keyed_output(handle, key, read_side(side), errcode, buffer, size);
}

static int do_AbstractState_phase(long handle, ERRORS) {
    double number = keyed_output(handle, HE3_iPhase, WHOLE, errcode, buffer, size);
    return isinf(number) ? -1 : (int)number;
}

static double do_AbstractState_first_partial_deriv(long handle, long of, long by, long constant, ERRORS) {
    return derivative(handle, PARTIAL, 3, (long[]){of, by, constant}, errcode, buffer, size);
}

static double do_AbstractState_second_partial_deriv(long handle, long of, long by, long constant, long by2,
                                                    long constant2, ERRORS) {
    return derivative(handle, PARTIAL, 5, (long[]){of, by, constant, by2, constant2}, errcode, buffer, size);
}

static double do_AbstractState_first_two_phase_deriv(long handle, long of, long by, long constant, ERRORS) {
    return derivative(handle, IN_TWO_PHASES, 3, (long[]){of, by, constant}, errcode, buffer, size);
}

static double do_AbstractState_second_two_phase_deriv(long handle, long of, long by, long constant, long by2,
                                                   long constant2, ERRORS) {
    return derivative(handle, IN_TWO_PHASES, 5, (long[]){of, by, constant, by2, constant2}, errcode, buffer, size);
}

static bool is_density(long key) { return key == HE3_iDmass || key == HE3_iDmolar; }

static bool is_enthalpy(long key) { return key == HE3_iHmass || key == HE3_iHmolar; }

static bool check_spline(const State *state, bool has_keys, double Q_end) {
    if (!has_keys) return fail("The splined derivatives are those of density by enthalpy and by pressure");
    double Q = stored(state, WHOLE, Q_PLACE);
    return (0 <= Q && Q <= Q_end && Q_end <= 1 && Q_end > 0) ||
           fail("The quality, %g, must lie between 0 and Q_end = %g, itself at most 1", Q, Q_end);
}

/* Density three times gives the smoothed density itself. */
static double do_AbstractState_first_two_phase_deriv_splined(long handle, long of, long by, long constant, double Q_end,
                                                             ERRORS) {
    bool is_slope = (is_enthalpy(by) && constant == HE3_iP) || (by == HE3_iP && is_enthalpy(constant));
    bool has_keys = is_density(of) && (is_slope || (is_density(by) && is_density(constant)));
    Held *held = held_by(handle);
    if (!REPORT(held && check_spline(&held->state, has_keys, Q_end))) return HUGE_VAL;
    held->state.work[VALUES_PLACE] = Q_end;
    return derivative(handle, SPLINED, is_slope ? 3 : 1, (long[]){of, by, constant}, errcode, buffer, size);
}

static double do_AbstractState_first_saturation_deriv(long handle, long of, long by, ERRORS) {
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
        if (!are_given(a && b && keys && columns[k])) return false;
        if (!of_key(key_numbered(keys[k]), WHOLE, &outputs[k])) return false;
    }
    for (long i = 0; i < length; i++) {
        bool is_solved = !flash(state, &KEYS[pair->first], a[i], &KEYS[pair->second], b[i]);
        for (int k = 0; k < count; k++) columns[k][i] = is_solved ? value_of(state, &outputs[k]) : HUGE_VAL;
    }
    return true;
}

static void do_AbstractState_update_and_1_out(long handle, long input_pair, const double *a, const double *b,
                                              long length, long key, double *out, ERRORS) {
    REPORT(tabulate(handle, input_pair, a, b, length, 1, &key, &out));
}

static void do_AbstractState_update_and_5_out(long handle, long input_pair, const double *a, const double *b,
                                              long length, long *keys, double *out1, double *out2, double *out3,
                                              double *out4, double *out5, ERRORS) {
    double *columns[] = {out1, out2, out3, out4, out5};
    REPORT(tabulate(handle, input_pair, a, b, length, 5, keys, columns));
}

static void do_AbstractState_update_and_common_out(long handle, long input_pair, const double *a, const double *b,
                                                   long length, double *T, double *p, double *rho, double *h,
                                                   double *s, ERRORS) {
    long keys[] = {HE3_iT, HE3_iP, HE3_iDmolar, HE3_iHmolar, HE3_iSmolar};
    do_AbstractState_update_and_5_out(handle, input_pair, a, b, length, keys, T, p, rho, h, s, errcode, buffer, size);
}
