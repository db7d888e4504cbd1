/* To be written. */
#include "sql/tables/tables.h"

void rk_sql_index_status(sqlite3_context *context, int argc, sqlite3_value **argv) {
    rk_call call = rk_scalar_call("rk_index_status", context, argc, argv);
    rk_fail(&call, "not built yet");
}

const rk_checked_module rk_index_module = {0};
