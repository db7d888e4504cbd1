/* To be written. */
#include "sql/functions/functions.h"

void rk_sql_decode(sqlite3_context *context, int argc, sqlite3_value **argv) {
    rk_call call = rk_scalar_call("rk_decode", context, argc, argv);
    rk_fail(&call, "not built yet");
}
