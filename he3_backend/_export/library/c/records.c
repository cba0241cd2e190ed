/* The FLUID records that the kernel works on, under the reference states that are in force.

   The default models' record lies in the library, ready for use. Any other is built when it is first needed. A state
   keeps the record of its birth, so each record counts its users. */

extern const char packed_block[];

typedef struct {
    double added[ZEROS_COUNT][2]; /* to each model's molar enthalpy and entropy */
} Shifts;

typedef struct {
    const void *bytes;
    atomic_int users;
    double own[]; /* the bytes, unless they are the library's */
} Record;

static Record built_in = {.bytes = packed_block};
static Shifts shifts_in_force;
static _Atomic(Record *) records_in_force[RECORD_COUNT]; /* each counts as a user */

/* It guards the two above. Only a new state or a new reference state takes it, and only for a millisecond. */
static atomic_flag is_locked = ATOMIC_FLAG_INIT;

static void lock(void) {
    while (atomic_flag_test_and_set(&is_locked)) continue;
}

static void unlock(void) { atomic_flag_clear(&is_locked); }

/* It has one user. */
static Record *new_record(int number, const Shifts *shifts) {
    if (number == 0 && !memcmp(shifts, &(Shifts){0}, sizeof *shifts)) return &built_in;
    Record *record = calloc(1, sizeof *record + RECORD_SIZE);
    if (!record) return fail("There is no memory for the fluid's data"), NULL;
    for (const Piece *piece = PIECES; piece < PIECES + COUNT(PIECES); piece++)
        if (piece->record == number) memcpy((char *)record->own + piece->to, packed_block + piece->from, (size_t)piece->size);
    for (const MovedPlace *moved = MOVED_PLACES; moved < MOVED_PLACES + COUNT(MOVED_PLACES); moved++)
        if (moved->record == number) record->own[moved->place] += shifts->added[moved->zeros][moved->part];
    record->bytes = record->own;
    atomic_store(&record->users, 1);
    return record;
}

static void release(Record *record) {
    if (record && record != &built_in && atomic_fetch_sub(&record->users, 1) == 1) free(record);
}

/* The caller becomes one of its users. */
static Record *record_in_force(int number) {
    lock();
    Record *record = atomic_load(&records_in_force[number]);
    if (!record) atomic_store(&records_in_force[number], record = new_record(number, &shifts_in_force));
    if (record && record != &built_in) atomic_fetch_add(&record->users, 1);
    unlock();
    return record;
}

static void release_records_in_force(void) {
    for (int i = 0; i < RECORD_COUNT; i++) release(atomic_exchange(&records_in_force[i], NULL));
}

static void set_shifts(const Shifts *shifts, const bool is_changed[ZEROS_COUNT]) {
    lock();
    for (int i = 0; i < ZEROS_COUNT; i++)
        if (is_changed[i]) memcpy(shifts_in_force.added[i], shifts->added[i], sizeof shifts->added[i]);
    release_records_in_force();
    unlock();
}

/* It does not wait: at exit, Windows may have ended the thread that holds the lock. */
static void forget_records(void) {
    if (atomic_flag_test_and_set(&is_locked)) return;
    release_records_in_force();
    unlock();
}
