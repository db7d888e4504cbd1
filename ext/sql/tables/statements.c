/* Statements, with their errors passed on to the call. */
#include "sql/tables/statements.h"

#include <stdarg.h>

bool rk_check(rk_call *call, int code) {
    if (code == SQLITE_OK)
        return true;
    if (code != SQLITE_NOMEM && code != SQLITE_INTERRUPT)
        rk_fail(call, "%s", sqlite3_errmsg(call->connection->db));
    return rk_fail_with_code(call, code);
}

bool rk_execute(rk_call *call, const char *format, ...) {
    va_list values;
    va_start(values, format);
    char *const sql = sqlite3_vmprintf(format, values);
    va_end(values);

    const int code = sql ? sqlite3_exec(call->connection->db, sql, NULL, NULL, NULL) : SQLITE_NOMEM;
    sqlite3_free(sql);
    return rk_check(call, code);
}

/* If an altered schema led a statement back to the virtual table that holds it, neither could ever
 * be freed, and the connection could not close. */
static bool prepare_formatted(rk_call *call, sqlite3_stmt **statement, const char *format,
                              va_list values) {
    const unsigned flags = SQLITE_PREPARE_PERSISTENT | SQLITE_PREPARE_NO_VTAB;
    char *const sql = sqlite3_vmprintf(format, values);
    const int code = sql ? sqlite3_prepare_v3(call->connection->db, sql, -1, flags, statement, NULL)
                         : SQLITE_NOMEM;
    sqlite3_free(sql);
    return rk_check(call, code);
}

bool rk_prepare(rk_call *call, sqlite3_stmt **statement, const char *format, ...) {
    va_list values;
    va_start(values, format);
    const bool prepared = *statement || prepare_formatted(call, statement, format, values);
    va_end(values);
    return prepared;
}

bool rk_step(rk_call *call, sqlite3_stmt *statement) {
    if (sqlite3_step(statement) == SQLITE_ROW)
        return true;
    rk_check(call, sqlite3_reset(statement));
    return false;
}

bool rk_step_for_integer(rk_call *call, sqlite3_stmt *statement, int64_t *number) {
    if (sqlite3_step(statement) == SQLITE_ROW)
        *number = sqlite3_column_int64(statement, 0);
    return rk_check(call, sqlite3_reset(statement));
}

bool rk_ask_for_integer(rk_call *call, int64_t *number, const char *format, ...) {
    sqlite3_stmt *statement = NULL;
    va_list values;

    va_start(values, format);
    const bool answered = prepare_formatted(call, &statement, format, values) &&
                          rk_step_for_integer(call, statement, number);
    va_end(values);
    sqlite3_finalize(statement);
    return answered;
}

void rk_finalize(sqlite3_stmt **statement) {
    sqlite3_finalize(*statement);
    *statement = NULL;
}
