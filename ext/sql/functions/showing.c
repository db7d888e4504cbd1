/* To be written. */
#include "sql/functions/functions.h"

void rk_sql_contains(sqlite3_context *context, int argc, sqlite3_value **argv) {
    rk_call call = rk_scalar_call("rk_contains", context, argc, argv);
    rk_fail(&call, "not built yet");
}

void rk_sql_snippet(sqlite3_context *context, int argc, sqlite3_value **argv) {
    rk_call call = rk_scalar_call("rk_snippet", context, argc, argv);
    rk_fail(&call, "not built yet");
}

const rk_table_type rk_lines_table = {.name = "rk_lines"};
