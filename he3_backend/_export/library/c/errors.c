/* Each thread's last error. A function that fails calls `fail`, and returns false or NULL. */

#define LONGEST_MESSAGE 600
#define LONGEST_NAME 200

static _Thread_local char last_error[LONGEST_MESSAGE];

__attribute__((format(printf, 1, 2))) static bool fail(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(last_error, sizeof last_error, format, arguments);
    va_end(arguments);
    return false;
}

/* Returns whether all of it fitted. */
static bool copy_out(const char *prefix, const char *text, char *buffer, long size) {
    return buffer && size > 0 && snprintf(buffer, (size_t)size, "%s%s", prefix, text) < size;
}

/* Every string from a caller comes through here, so all that follows may trust its length. */
static bool copy_in(const char *text, char copy[LONGEST_NAME]) {
    if (!text) return fail("A string is a null pointer");
    for (int i = 0; i < LONGEST_NAME; i++)
        if (!(copy[i] = text[i])) return true;
    return fail("A name is longer than %d characters", LONGEST_NAME - 1);
}

/* As CoolProp's low-level functions report. Returns `is_ok`. */
static bool report(bool is_ok, long *errcode, char *buffer, long size) {
    long code = is_ok ? 0 : copy_out("Error: ", last_error, buffer, size) ? 1 : 2;
    if (errcode) *errcode = code;
    return is_ok;
}
