/* States that are lent for one call, to the functions that take no handle.

   A state is too large for a small stack, and for thread-local storage, which some systems take from every thread's
   stack. So each thread has a shelf on which it leaves its state between calls. Threads may share a shelf. */

#define SHELF_COUNT 64

static struct {
    _Alignas(64) _Atomic(State *) state; /* alone in its cache line */
} shelves[SHELF_COUNT];

static _Atomic(State *) *own_shelf(void) {
    static atomic_uint thread_count;
    static _Thread_local unsigned number;
    if (!number) number = atomic_fetch_add(&thread_count, 1) + 1;
    return &shelves[number % SHELF_COUNT].state;
}

static void free_state(State *state) {
    if (state) release(state->record);
    free(state);
}

static void give_back(State *state) {
    if (state) free_state(atomic_exchange(own_shelf(), state));
}

static State *take_from_shelf(void) {
    State *state = atomic_exchange(own_shelf(), NULL);
    if (!state && !(state = calloc(1, sizeof *state))) fail("There is no memory for another state");
    return state;
}

/* On the zeros in force, and with no result yet. */
static State *borrow(const Model *model, double x, int imposed_phase) {
    State *state = has_composition(x) ? take_from_shelf() : NULL;
    if (!state) return NULL;
    bool is_current = state->record && state->record == atomic_load(&records_in_force[model->record]);
    if (!is_current && !start_state(state, model, record_in_force(model->record))) return give_back(state), NULL;
    set_composition(state, x);
    state->model = model, state->work[IMPOSED_PHASE_PLACE] = imposed_phase;
    return state;
}

static void free_spare_states(void) {
    for (int i = 0; i < SHELF_COUNT; i++) free_state(atomic_exchange(&shelves[i].state, NULL));
}
