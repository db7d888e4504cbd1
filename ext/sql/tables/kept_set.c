/* CREATE VIRTUAL TABLE s USING rk_set(table, pattern [, tag]): a set that outlasts its statement.
 *
 * Triggers write a random stamp to the table s_stamp at every change, and the set is good while
 * that stays the same. A counter would come round again after a rollback. They are plain SQL and
 * s_stamp is no shadow table, so any program may write, even in defensive mode. */
#include "sql/glue/handles.h"
#include "sql/tables/tables.h"
#include "sql/tables/watch.h"

enum { NO_STAMP = 0 };

typedef struct {
    sqlite3_vtab base;
    rk_connection *connection;
    rk_watch watch;
    uint64_t plans; /* how often SQLite has compiled a use of it */

    uint64_t generation; /* of the watch, for all below */
    sqlite3_stmt *read_stamp;
    int64_t stamp;
    rk_shared_set *set; /* as of that stamp */
} kept_table;

typedef struct {
    sqlite3_vtab_cursor base;
    rk_shared_set *set; /* held for the statement, whatever becomes of the table */
    bool at_end;
} kept_cursor;

/* The user's own triggers may read the set in the middle of a change, or cut ours off by RAISE. So
 * a change is stamped before it is made, by a negative number, and after, by a positive one. */
static void write_stamping(sqlite3_str *sql, const rk_watch *watch, const char *stamp) {
    sqlite3_str_appendf(sql, "BEGIN UPDATE \"%w_stamp\" SET stamp = %s WHERE rowid = 1; END",
                        watch->name, stamp);
}

#define STAMP_BEFORE "random() | -9223372036854775808"
#define STAMP_AFTER "random() & 9223372036854775807"

static void write_before(sqlite3_str *sql, const rk_watch *watch) {
    write_stamping(sql, watch, STAMP_BEFORE);
}

static void write_after(sqlite3_str *sql, const rk_watch *watch) {
    write_stamping(sql, watch, STAMP_AFTER);
}

/* An update of any column may replace another row. */
static const rk_trigger stamping_triggers[] = {
    {"before_insert", "BEFORE INSERT", write_before}, {"after_insert", "AFTER INSERT", write_after},
    {"before_update", "BEFORE UPDATE", write_before}, {"after_update", "AFTER UPDATE", write_after},
    {"before_delete", "BEFORE DELETE", write_before}, {"after_delete", "AFTER DELETE", write_after},
};

static rk_call call_on(kept_table *table) {
    return (rk_call){.function = "rk_set", .connection = table->connection, .table = &table->base};
}

static int kept_disconnect(sqlite3_vtab *base) {
    kept_table *const table = (kept_table *)base;
    sqlite3_finalize(table->read_stamp);
    rk_shared_set_release(table->set);
    rk_watch_close(&table->watch);
    rk_connection_release(table->connection);
    sqlite3_free(table);
    return SQLITE_OK;
}

static bool start_watching(kept_table *table, rk_call *call) {
    const rk_watch *const watch = &table->watch;
    return rk_watch_install(&table->watch, call) &&
           rk_execute(call,
                      "CREATE TABLE \"%w\".\"%w_stamp\"(id INTEGER PRIMARY KEY, stamp INTEGER);"
                      "REPLACE INTO \"%w\".\"%w_stamp\" VALUES (1, " STAMP_AFTER ")",
                      watch->schema, watch->name, watch->schema, watch->name);
}

static bool set_up(kept_table *table, rk_call *call, int argc, const char *const *argv,
                   bool is_new) {
    static const rk_watch_type type = {stamping_triggers, RK_COUNT_OF(stamping_triggers), false};
    sqlite3 *const db = table->connection->db;
    const int columns = argc - RK_ARGV_COLUMNS;

    if (columns < 1 || columns > 2)
        return rk_fail(
            call, "the arguments must be a table, its column of patterns and perhaps one of tags");
    if (!rk_watch_open(&table->watch, call, &type, argv, (size_t)columns) ||
        !rk_check(call, sqlite3_declare_vtab(db, "CREATE TABLE x(patterns BLOB)")))
        return false;
    sqlite3_vtab_config(db, SQLITE_VTAB_INNOCUOUS);
    if (!is_new)
        return true;
    const int64_t users_rowid = sqlite3_last_insert_rowid(db);
    const bool started = start_watching(table, call);
    sqlite3_set_last_insert_rowid(db, users_rowid);
    return started;
}

static int open_table(rk_connection *connection, int argc, const char *const *argv, bool is_new,
                      sqlite3_vtab **opened, char **error) {
    kept_table *const table = sqlite3_malloc64(sizeof *table);
    if (!table)
        return SQLITE_NOMEM;
    *table = (kept_table){.connection = connection};
    connection->references++;

    rk_call call = call_on(table);
    if (set_up(table, &call, argc, argv, is_new)) {
        *opened = &table->base;
    } else {
        *error = table->base.zErrMsg;
        kept_disconnect(&table->base);
    }
    return call.code;
}

static int kept_create(sqlite3 *db, void *connection, int argc, const char *const *argv,
                       sqlite3_vtab **opened, char **error) {
    (void)db;
    return open_table(connection, argc, argv, true, opened, error);
}

static int kept_connect(sqlite3 *db, void *connection, int argc, const char *const *argv,
                        sqlite3_vtab **opened, char **error) {
    (void)db;
    return open_table(connection, argc, argv, false, opened, error);
}

static int kept_destroy(sqlite3_vtab *base) {
    kept_table *const table = (kept_table *)base;
    rk_call call = call_on(table);

    if (!rk_watch_remove(&table->watch, &call) ||
        !rk_execute(&call, "DROP TABLE IF EXISTS \"%w\".\"%w_stamp\"", table->watch.schema,
                    table->watch.name))
        return call.code;
    return kept_disconnect(base);
}

static int kept_rename(sqlite3_vtab *base, const char *name) {
    kept_table *const table = (kept_table *)base;
    rk_call call = call_on(table);
    rk_watch_rename(&table->watch, &call, name, (const char *const[]){"stamp", NULL});
    return call.code;
}

static int kept_plan(sqlite3_vtab *base, sqlite3_index_info *info) {
    ((kept_table *)base)->plans++;
    info->estimatedCost = 100; /* more than a step of any loop around it */
    info->estimatedRows = 1;
    return SQLITE_OK;
}

static int kept_open(sqlite3_vtab *base, sqlite3_vtab_cursor **opened) {
    kept_cursor *const cursor = sqlite3_malloc64(sizeof *cursor);
    if (!cursor)
        return SQLITE_NOMEM;
    *cursor = (kept_cursor){.base.pVtab = base};
    *opened = &cursor->base;
    return SQLITE_OK;
}

static int kept_close(sqlite3_vtab_cursor *base) {
    rk_shared_set_release(((kept_cursor *)base)->set);
    sqlite3_free(base);
    return SQLITE_OK;
}

/* A migration can change the rows and put the triggers back, so no stamp outlasts the schema. */
static bool follow_schema(kept_table *table, rk_call *call) {
    if (!rk_watch_refresh(&table->watch, call))
        return false;
    if (table->generation != table->watch.generation) {
        table->generation = table->watch.generation;
        table->stamp = NO_STAMP;
        rk_finalize(&table->read_stamp);
    }
    return true;
}

/* A negative stamp marks a change that is under way, or one that came to nothing, as an ignored
 * INSERT does. The set read under it stays good unless a change can read it half way. Compiling the
 * changes tells that, since SQLite then plans every query of every trigger that they can fire. */
static bool read_stamp(kept_table *table, rk_call *call, int64_t *stamp) {
    const uint64_t plans = table->plans;

    *stamp = NO_STAMP;
    if (!table->watch.intact)
        return true;
    if (!rk_prepare(call, &table->read_stamp,
                    "SELECT stamp FROM \"%w\".\"%w_stamp\" WHERE rowid = 1", table->watch.schema,
                    table->watch.name) ||
        !rk_step_for_integer(call, table->read_stamp, stamp))
        return false;
    if (*stamp < 0 && *stamp != table->stamp &&
        (!rk_watch_compile_changes(&table->watch, call) || table->plans != plans))
        *stamp = NO_STAMP;
    return call->code == SQLITE_OK;
}

/* Runs the very query that the set stands for, so that the members come in the same order. The
 * old set is held meanwhile, and so keeps its indexes if it turns out to be the same. */
static bool read_set(kept_table *table, rk_call *call) {
    const rk_watch *const watch = &table->watch;
    sqlite3_str *const columns = sqlite3_str_new(NULL);
    sqlite3_stmt *query = NULL;
    rk_shared_set *set = NULL;

    rk_watch_list_columns(columns, watch, "t.");
    char *const list = sqlite3_str_finish(columns);
    if (!list)
        return rk_fail_with_code(call, SQLITE_NOMEM);
    if (rk_prepare(call, &query, "SELECT rk_set(%z) FROM \"%w\".\"%w\" AS t", list, watch->schema,
                   watch->table) &&
        rk_step(call, query)) {
        const rk_bytes handle = {sqlite3_column_blob(query, 0),
                                 (size_t)sqlite3_column_bytes(query, 0)};
        set = rk_set_of_handle(table->connection, handle);
    }
    sqlite3_finalize(query);
    if (!set)
        return call->code == SQLITE_OK && rk_fail(call, "the function rk_set has been replaced");
    rk_shared_set_release(table->set);
    table->set = set;
    return true;
}

static int kept_filter(sqlite3_vtab_cursor *base, int plan, const char *plan_text, int argc,
                       sqlite3_value **argv) {
    kept_cursor *const cursor = (kept_cursor *)base;
    kept_table *const table = (kept_table *)base->pVtab;
    rk_call call = call_on(table);
    int64_t stamp;
    (void)plan, (void)plan_text, (void)argc, (void)argv;

    cursor->at_end = false;
    if (cursor->set && !table->watch.intact) /* rather than read it for each row of a join */
        return SQLITE_OK;
    if (!follow_schema(table, &call) || !read_stamp(table, &call, &stamp))
        return call.code;
    if ((stamp == NO_STAMP || stamp != table->stamp) && !read_set(table, &call))
        return call.code;
    table->stamp = stamp;
    table->set->references++;
    rk_shared_set_release(cursor->set);
    cursor->set = table->set;
    return SQLITE_OK;
}

static int kept_next(sqlite3_vtab_cursor *base) {
    ((kept_cursor *)base)->at_end = true;
    return SQLITE_OK;
}

static int kept_is_at_end(sqlite3_vtab_cursor *base) {
    return ((const kept_cursor *)base)->at_end;
}

static int kept_column(sqlite3_vtab_cursor *base, sqlite3_context *context, int column) {
    (void)column;
    rk_result_handle(context, ((const kept_cursor *)base)->set);
    return SQLITE_OK;
}

static int kept_rowid(sqlite3_vtab_cursor *base, sqlite3_int64 *rowid) {
    (void)base;
    *rowid = 1;
    return SQLITE_OK;
}

const sqlite3_module rk_kept_set_module = {
    .xCreate = kept_create,
    .xConnect = kept_connect,
    .xBestIndex = kept_plan,
    .xDisconnect = kept_disconnect,
    .xDestroy = kept_destroy,
    .xOpen = kept_open,
    .xClose = kept_close,
    .xFilter = kept_filter,
    .xNext = kept_next,
    .xEof = kept_is_at_end,
    .xColumn = kept_column,
    .xRowid = kept_rowid,
    .xRename = kept_rename,
};
