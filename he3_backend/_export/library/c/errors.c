/* Each thread's last error. A function that fails calls `fail`, and returns false or NULL. */

#define LONGEST_MESSAGE 1000
#define LONGEST_NAME 200

/* How CoolProp's low-level functions end, and report */
#define ERRORS long *errcode, char *buffer, long size
#define REPORT(is_ok) report(is_ok, errcode, buffer, size)

static _Thread_local char last_error[LONGEST_MESSAGE];
static _Thread_local const char *last_warning;
#ifdef __wasm__
static char last_plain_error[LONGEST_MESSAGE]; /* a refusal in the calculator's words; else empty */
#endif

__attribute__((format(printf, 1, 2))) static bool fail(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(last_error, sizeof last_error, format, arguments);
    va_end(arguments);
#ifdef __wasm__
    last_plain_error[0] = '\0';
#endif
    return false;
}

static bool are_given(bool all_pointers) { return all_pointers || fail("An array or a result is a null pointer"); }

/* Returns whether all of it fitted. */
static bool copy_out(const char *prefix, const char *text, char *buffer, long size) {
    return buffer && size > 0 && snprintf(buffer, (size_t)size, "%s%s", prefix, text) < size;
}

/* All of it or nothing. `text` is NULL if it could not be found. */
static bool give_text(const char *text, char *buffer, long size) {
    if (!text) return false;
    return (size > (long)strlen(text) && copy_out("", text, buffer, size)) || fail("The buffer is too short");
}

/* Every string from a caller comes through here, so all that follows may trust its length. It loses the blanks with
   which Fortran pads its end. */
static bool copy_in(const char *text, char copy[LONGEST_NAME]) {
    if (!text) return fail("A string is a null pointer");
    for (int i = 0; i < LONGEST_NAME; i++) {
        if ((copy[i] = text[i])) continue;
        while (i > 0 && copy[i - 1] == ' ') copy[--i] = '\0';
        return true;
    }
    return fail("A name is longer than %d characters", LONGEST_NAME - 1);
}

/* Returns `is_ok`. */
static bool report(bool is_ok, ERRORS) {
    long code = is_ok ? 0 : copy_out("Error: ", last_error, buffer, size) ? 1 : 2;
    if (errcode) *errcode = code;
    return is_ok;
}
