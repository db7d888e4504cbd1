/* Running SQL of our own, on behalf of a call. The formats are those of sqlite3_mprintf(). */
#ifndef RK_SQL_STATEMENTS_H
#define RK_SQL_STATEMENTS_H

#include "sql/glue/call.h"

/* Reports the connection's last error, which has this code, unless it is SQLITE_OK. */
bool rk_check(rk_call *call, int code);

/* Runs statements that give no rows. */
bool rk_execute(rk_call *call, const char *format, ...);

/* Prepares `*statement`, unless that has been done already. It may use no virtual table. */
bool rk_prepare(rk_call *call, sqlite3_stmt **statement, const char *format, ...);

/* Whether the statement has another row. If not, it has been reset, and any error reported. */
bool rk_step(rk_call *call, sqlite3_stmt *statement);

/* Runs a statement for the integer in its first row. Leaves `*number` alone if there is none. */
bool rk_step_for_integer(rk_call *call, sqlite3_stmt *statement, int64_t *number);

/* The same, for SQL that is run only once. */
bool rk_ask_for_integer(rk_call *call, int64_t *number, const char *format, ...);

/* Finalizes `*statement`, which may be NULL, and sets it to NULL. */
void rk_finalize(sqlite3_stmt **statement);

#endif
