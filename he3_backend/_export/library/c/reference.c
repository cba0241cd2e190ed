/* Moves the zeros of enthalpy and entropy, as _backends/own/reference_state.py does. */

/* A state, and the molar enthalpy and entropy that it shall have */
typedef struct {
    const char *name1, *name2;
    double value1, value2, h, s;
} Reference;

static bool find_shift(const Model *model, const Reference *reference, double shift[2]) {
    State *state = take_from_shelf();
    bool is_solved = state && start_state(state, model, new_record(model->record, &(Shifts){0}));
    if (is_solved) set_composition(state, model->x);
    is_solved = is_solved && solve(state, reference->name1, reference->value1, reference->name2, reference->value2);
    if (is_solved) {
        shift[0] = reference->h - stored(state, WHOLE, H_PLACE);
        shift[1] = reference->s - stored(state, WHOLE, S_PLACE);
    }
    give_back(state);
    return is_solved;
}

/* NULL stands for the default zeros. A name with no prefix moves every model of the fluid. */
static bool set_reference(const char *fluid, const Reference *reference) {
    Selection selection;
    if (!read_prefixed_fluid(fluid, &selection)) return false;
    const Model *named = selection.model;
    if (named->zeros < 0) return fail("%s has no reference state of its own. Set that of Helium3 or Helium4", fluid);
    Shifts shifts = {0};
    bool is_changed[ZEROS_COUNT] = {0};
    if (reference && !find_shift(named, reference, shifts.added[named->zeros])) return false;
    for (const Model *model = MODELS; model < MODELS + COUNT(MODELS); model++) {
        if (model != named && (model->fluid != named->fluid || model->zeros < 0 || strstr(fluid, "::"))) continue;
        is_changed[model->zeros] = true;
        if (model != named && reference && !find_shift(model, reference, shifts.added[model->zeros])) {
            memcpy(shifts.added[model->zeros], shifts.added[named->zeros], sizeof *shifts.added);
            last_error[0] = '\0'; /* only the default model covers that state */
        }
    }
    set_shifts(&shifts, is_changed);
    return true;
}

static int do_set_reference_stateS(const char *fluid, const char *reference) {
    char name[LONGEST_NAME];
    if (!copy_in(reference, name)) return false;
    if (!strcmp(name, "DEF") || !strcmp(name, "RESET")) return set_reference(fluid, NULL);
    if (!strcmp(name, "NBP")) return set_reference(fluid, &(Reference){"P", "Q", 101325, 0, 0, 0});
    return fail("Helium has no reference state '%s'. Use NBP, DEF or RESET", name);
}

static int do_set_reference_stateD(const char *fluid, double T, double rhomolar, double h, double s) {
    if (!isfinite(h) || !isfinite(s)) return fail("The reference enthalpy and entropy must be finite");
    return set_reference(fluid, &(Reference){"T", "Dmolar", T, rhomolar, h, s});
}
