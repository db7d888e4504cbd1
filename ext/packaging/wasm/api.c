/* The calls of SQLite's C interface that its WebAssembly build leaves out, made from those it has.
 * The printf family is in printf.c. */
#include <limits.h>
#include <sqlite3.h>
#include <stddef.h>

/* The build's own stand-in for sqlite3_vtab_config(), since JavaScript cannot call a variadic. */
int sqlite3__wasm_vtab_config(sqlite3 *db, int op, int argument);

int sqlite3_vtab_config(sqlite3 *db, int op, ...) {
    va_list arguments;
    va_start(arguments, op);
    const int argument = op == SQLITE_VTAB_CONSTRAINT_SUPPORT ? va_arg(arguments, int) : 0;
    va_end(arguments);
    return sqlite3__wasm_vtab_config(db, op, argument);
}

/* INT_MAX is beyond every length limit, so SQLite refuses it without reading a byte. */
static int clamped(sqlite3_uint64 len) {
    return len < INT_MAX ? (int)len : INT_MAX;
}

void sqlite3_result_blob64(sqlite3_context *context, const void *bytes, sqlite3_uint64 len,
                           sqlite3_destructor_type destructor) {
    sqlite3_result_blob(context, bytes, clamped(len), destructor);
}

/* The build has no encoding but UTF-8. */
void sqlite3_result_text64(sqlite3_context *context, const char *text, sqlite3_uint64 len,
                           sqlite3_destructor_type destructor, unsigned char encoding) {
    (void)encoding;
    sqlite3_result_text(context, text, clamped(len), destructor);
}
