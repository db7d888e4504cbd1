/* Searching an index. The scenes of tests/hosts/index write to one, but fail only some places. */
#include "../workload.h"

static const char tables[] =
    "CREATE TABLE t(a UNIQUE, b); INSERT INTO t VALUES ('規定し', 1), ('規定', 2.5), ('hay', "
    "x'00');"
    "CREATE VIRTUAL TABLE t_ix USING rk_index(t, a, b);"
    "CREATE TRIGGER own AFTER INSERT ON t BEGIN SELECT 1; END;";

static const workload_statement statements[] = {
    {.sql = "SELECT rowid, a, b FROM t_ix('規定し')"},
};

/* How soon building stops is timed in tests/hosts/index. */
__attribute__((constructor)) static void enlist(void) {
    static workload own = {.name = "index",
                           .tables = tables,
                           .statements = statements,
                           .statement_count = COUNT_OF(statements)};
    enlist_workload(&own);
}
