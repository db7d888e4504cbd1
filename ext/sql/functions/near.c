/* To be written. */
#include "sql/functions/functions.h"

void rk_sql_distance(sqlite3_context *context, int argc, sqlite3_value **argv) {
    rk_call call = rk_scalar_call("rk_distance", context, argc, argv);
    rk_fail(&call, "not built yet");
}

const rk_table_type rk_near_table = {.name = "rk_near"};
