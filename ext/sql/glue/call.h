/* One call of a scalar or table-valued function: its arguments in, its result or error out.
 *
 * A function that returns false here has already reported the error. */
#ifndef RK_SQL_CALL_H
#define RK_SQL_CALL_H

#include "sql/glue/connection.h"

enum { RK_FUNCTION_FLAGS = SQLITE_UTF8 | SQLITE_INNOCUOUS | SQLITE_DETERMINISTIC };

typedef void rk_sql_function(sqlite3_context *context, int argc, sqlite3_value **argv);

typedef struct {
    const char *function;
    rk_connection *connection;
    sqlite3_value **arguments; /* a table-valued function may have NULL for one that is left out */
    int count;

    /* Errors go to the context of a scalar function, or else to the table and the code. */
    sqlite3_context *context;
    sqlite3_vtab *table;
    int code;
} rk_call;

static inline rk_call rk_scalar_call(const char *function, sqlite3_context *context, int count,
                                     sqlite3_value **arguments) {
    return (rk_call){.function = function,
                     .connection = sqlite3_user_data(context),
                     .arguments = arguments,
                     .count = count,
                     .context = context};
}

static inline rk_host *rk_host_of(const rk_call *call) {
    return &call->connection->host;
}

/* Reports "function: " and a message in the format of sqlite3_mprintf(). Returns false. */
bool rk_fail(rk_call *call, const char *format, ...);

/* Reports that argument `index`, called `name`, is not what is `allowed`. Returns false. */
bool rk_reject(rk_call *call, int index, const char *name, const char *allowed);

/* Reports SQLITE_NOMEM, SQLITE_INTERRUPT or SQLITE_TOOBIG. Returns false. */
bool rk_fail_with_code(rk_call *call, int code);

/* Reports and clears the host's status, which is not RK_OK. Returns false. */
bool rk_fail_with_status(rk_call *call);

/* Whether the core did all that it was asked. Must follow every use of the core. */
static inline bool rk_succeeded(rk_call *call) {
    return rk_host_of(call)->status == RK_OK || rk_fail_with_status(call);
}

/* Whether any argument from `first` on is NULL. */
bool rk_any_null(const rk_call *call, int first);

static inline bool rk_is_blob(const rk_call *call, int index) {
    return sqlite3_value_type(call->arguments[index]) == SQLITE_BLOB;
}

/* The bytes of a BLOB, or the UTF-8 of any other value of this `type` but NULL. A BLOB is never
 * asked for its text, which would change its type in place. */
static inline bool rk_value_bytes(rk_call *call, sqlite3_value *value, int type, rk_bytes *bytes) {
    bytes->data = type == SQLITE_BLOB ? sqlite3_value_blob(value) : sqlite3_value_text(value);
    bytes->len = (size_t)sqlite3_value_bytes(value);
    if (bytes->data)
        return true;
    bytes->data = (const uint8_t *)"";
    return (type == SQLITE_BLOB && bytes->len == 0) || rk_fail_with_code(call, SQLITE_NOMEM);
}

bool rk_read_bytes(rk_call *call, int index, rk_bytes *bytes);

/* Returns a copy of `bytes`: a BLOB under RK_BYTES, and otherwise text. */
void rk_result_bytes(sqlite3_context *context, rk_bytes bytes, unsigned options);

/* The same, but hands over `bytes`, which came from SQLite's allocator. */
void rk_result_owned(sqlite3_context *context, uint8_t *bytes, size_t len, unsigned options);

#endif
