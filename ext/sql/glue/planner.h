/* Tells a table function's arguments from the other terms that SQLite's planner offers.
 *
 * The planner turns an argument into a term `hidden column = value`, which looks just like one that
 * the user wrote in WHERE. But it adds the arguments together and in order, so they stand as a run
 * of terms on the first, the second and the third hidden column. Terms that this and the collation
 * leave level are all passed on, and their values must agree. */
#ifndef RK_SQL_PLANNER_H
#define RK_SQL_PLANNER_H

#include "sql/glue/copied.h"

/* For xBestIndex. The hidden columns begin at `first_hidden`. */
int rk_plan_arguments(sqlite3_index_info *info, int first_hidden, int required);

/* For xFilter: fills the call's RK_MAX_TABLE_ARGUMENTS arguments, called `names`, and its count.
 * Returns false after an error, and if the values rule out any row. */
bool rk_take_arguments(rk_call *call, int plan, sqlite3_value **argv, const char *const *names,
                       int required);

#endif
