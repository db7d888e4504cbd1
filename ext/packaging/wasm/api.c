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

int sqlite3_bind_blob64(sqlite3_stmt *statement, int index, const void *bytes, sqlite3_uint64 len,
                        sqlite3_destructor_type destructor) {
    return sqlite3_bind_blob(statement, index, bytes, clamped(len), destructor);
}

void sqlite3_result_value(sqlite3_context *context, sqlite3_value *value) {
    const int type = sqlite3_value_type(value);
    if (type == SQLITE_NULL) {
        sqlite3_result_null(context);
    } else if (type == SQLITE_INTEGER) {
        sqlite3_result_int64(context, sqlite3_value_int64(value));
    } else if (type == SQLITE_FLOAT) {
        sqlite3_result_double(context, sqlite3_value_double(value));
    } else {
        /* For an empty BLOB the pointer is NULL, which as a result would mean SQL's NULL. */
        const int len = sqlite3_value_bytes(value);
        const char *const bytes = len > 0 ? sqlite3_value_blob(value) : "";
        if (!bytes)
            sqlite3_result_error_nomem(context);
        else if (type == SQLITE_TEXT)
            sqlite3_result_text(context, bytes, len, SQLITE_TRANSIENT);
        else
            sqlite3_result_blob(context, bytes, len, SQLITE_TRANSIENT);
    }
}
