/* A state's phase envelope, by the steps of _backends/own/envelope.py, and its critical point. */

/* At x = 0 or 1 the mixture takes the pure fluid's. */
static const EnvelopeStep *first_step(const Model *model, double x) {
    if (model->takes_any_x && (x == 0 || x == 1)) model = &MODELS[DEFAULT_MODELS[x ? HELIUM3 : HELIUM4]];
    for (int i = 0; i < COUNT(ENVELOPE_STEPS); i += HE3_ENVELOPE_POINTS)
        if (&MODELS[ENVELOPE_STEPS[i].model] == model) return &ENVELOPE_STEPS[i];
    return fail("%sthis model has no phase envelope", model->prefix), NULL;
}

static bool take_step(State *state, const EnvelopeStep *step) {
    if (step->T) return solve(state, "T", step->T, "Q", step->Q);
    if (!solve(state, "T", HANDOVER_END_K, "Q", step->Q)) return false;
    double ln_ratio = log(stored(state, LIQUID_SIDE, RHO_PLACE) / stored(state, VAPOUR_SIDE, RHO_PLACE));
    evaluate(state, PLACE_ON_TIE_LINE, 2, (double[]){step->Q, step->share * ln_ratio});
    return true;
}

/* As in CoolProp, the blend itself is the "vap" phase on both curves, and the new phase is "liq". */
static EnvelopePoint point_of(const State *state, double Q) {
    int own = Q ? VAPOUR_SIDE : LIQUID_SIDE, other = Q ? LIQUID_SIDE : VAPOUR_SIDE;
    return (EnvelopePoint){stored(state, own, T_PLACE),   stored(state, own, P_PLACE),
                           stored(state, own, RHO_PLACE), stored(state, other, RHO_PLACE),
                           stored(state, own, X_PLACE),   stored(state, other, X_PLACE)};
}

/* It works on a borrowed state, so the handle's keeps its result. */
static bool trace_envelope(Held *held) {
    State *state = borrow(held->selection.model, held->state.x, NOT_IMPOSED);
    const EnvelopeStep *steps = state ? first_step(state->model, state->x) : NULL;
    bool is_ok = steps;
    for (int i = 0; is_ok && i < HE3_ENVELOPE_POINTS; i++)
        if ((is_ok = take_step(state, &steps[i]))) held->envelope[i] = point_of(state, steps[i].Q);
    give_back(state);
    return held->has_envelope = is_ok;
}

/* As in Python, every level of refinement gives the same points. */
static void do_AbstractState_build_phase_envelope(long handle, const char *level, ERRORS) {
    Held *held = held_by(handle);
    REPORT(held && trace_envelope(held));
}

static void do_AbstractState_get_phase_envelope_data_checkedMemory(long handle, long length, long most_components,
                                                                   double *T, double *p, double *rho_vap, double *rho_liq,
                                                                   double *x, double *y, long *points, long *components,
                                                                   ERRORS) {
    Held *held = held_by(handle);
    if (!REPORT(held && (held->has_envelope || fail("There is no phase envelope yet: build it first")))) return;
    int count = held->selection.count;
    if (points) *points = HE3_ENVELOPE_POINTS;
    if (components) *components = count;
    bool has_room = (length >= HE3_ENVELOPE_POINTS && most_components >= count) ||
                    fail("The envelope needs room for %d points of %d components", HE3_ENVELOPE_POINTS, count);
    if (!REPORT(has_room && are_given(T && p && rho_vap && rho_liq && x && y))) return;
    for (int i = 0; i < HE3_ENVELOPE_POINTS; i++) {
        const EnvelopePoint *point = &held->envelope[i];
        T[i] = point->T, p[i] = point->p, rho_vap[i] = point->rho_vap, rho_liq[i] = point->rho_liq;
        write_fractions(&held->selection, point->x_liq, x + i * count);
        write_fractions(&held->selection, point->x_vap, y + i * count);
    }
}

static void do_AbstractState_get_phase_envelope_data(long handle, long length, double *T, double *p, double *rho_vap,
                                                     double *rho_liq, double *x, double *y, ERRORS) {
    do_AbstractState_get_phase_envelope_data_checkedMemory(handle, length, 2, T, p, rho_vap, rho_liq, x, y, NULL, NULL,
                                                           errcode, buffer, size);
}

static void do_AbstractState_all_critical_points(long handle, long length, double *T, double *p, double *rho,
                                                 long *stable, ERRORS) {
    const long keys[] = {HE3_iT_critical, HE3_ip_critical, HE3_irhomolar_critical};
    double values[COUNT(keys)];
    if (!REPORT(are_given(T && p && rho && stable) && (length >= 1 || fail("There is no room for the critical point")))) return;
    for (int i = 0; i < COUNT(keys); i++)
        if (isinf(values[i] = keyed_output(handle, keys[i], WHOLE, errcode, buffer, size))) return;
    *T = values[0], *p = values[1], *rho = values[2], *stable = 1;
}
