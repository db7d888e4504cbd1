/* The index's life, and what is written to it. */
#include "sql/tables/index/index.h"
#include "sql/tables/index/upkeep.h"
#include "sql/tables/tables.h"

enum {
    /* A transaction that also searches would otherwise read all that it has written, each time. */
    WRITES_PER_UPKEEP = 64,
};

bool rk_index_enter(rk_index *index) {
    if (index->is_busy)
        return false;
    index->store.call.code = SQLITE_OK;
    return index->is_busy = true;
}

int rk_index_leave(rk_index *index) {
    index->is_busy = false;
    rk_succeeded(&index->store.call);
    return index->store.call.code;
}

static int disconnect(sqlite3_vtab *table) {
    rk_index *const index = (rk_index *)table;
    rk_index_free_cursor(index->spare_cursor);
    rk_store_free(&index->store);
    rk_connection_release(index->store.call.connection);
    sqlite3_free(table->zErrMsg);
    sqlite3_free(index);
    return SQLITE_OK;
}

/* Runs a task that writes, and hides that from last_insert_rowid() and changes(). The second can be
 * set only by changing as many rows. */
static bool quietly(rk_store *store, bool (*task)(rk_store *store), bool counts_changes) {
    sqlite3 *const db = store->call.connection->db;
    const sqlite3_int64 last_rowid = sqlite3_last_insert_rowid(db);
    const int changes = sqlite3_changes(db);
    const bool done = task(store) && (counts_changes || sqlite3_changes(db) == changes ||
                                      rk_store_change_nothing(store, changes));

    sqlite3_set_last_insert_rowid(db, last_rowid);
    return done;
}

static bool make(rk_store *store) {
    return rk_watch_refresh(&store->watch, &store->call) && rk_store_create(store) &&
           rk_watch_install(&store->watch, &store->call) && rk_index_build(store);
}

static int open_index(void *connection, int argc, const char *const *argv, sqlite3_vtab **opened,
                      char **error, bool is_new) {
    rk_index *const index = sqlite3_malloc64(sizeof *index);
    if (!index)
        return SQLITE_NOMEM;
    *index = (rk_index){0};
    rk_store_init(&index->store, connection, &index->base);
    index->store.call.connection->references++; /* SQLite frees a replaced module first */
    if (rk_index_declare(&index->store, argc, argv) && is_new)
        quietly(&index->store, make, false);

    const int code = rk_index_leave(index);
    if (code == SQLITE_OK) {
        *opened = &index->base;
    } else {
        *error = index->base.zErrMsg;
        index->base.zErrMsg = NULL;
        disconnect(&index->base);
    }
    return code;
}

static int create(sqlite3 *db, void *connection, int argc, const char *const *argv,
                  sqlite3_vtab **opened, char **error) {
    (void)db;
    return open_index(connection, argc, argv, opened, error, true);
}

static int connect_index(sqlite3 *db, void *connection, int argc, const char *const *argv,
                         sqlite3_vtab **opened, char **error) {
    (void)db;
    return open_index(connection, argc, argv, opened, error, false);
}

static int destroy(sqlite3_vtab *table) {
    rk_index *const index = (rk_index *)table;
    if (!rk_index_enter(index))
        return SQLITE_LOCKED;
    rk_store_drop(&index->store);
    const int code = rk_index_leave(index);
    return code == SQLITE_OK ? disconnect(table) : code;
}

static int rename_index(sqlite3_vtab *table, const char *name) {
    rk_index *const index = (rk_index *)table;
    rk_store *const store = &index->store;
    bool is_taken = sqlite3_stricmp(name, "rk_options") == 0;

    if (!rk_index_enter(index))
        return SQLITE_LOCKED;
    for (size_t i = 1; i <= store->watch.column_count; i++)
        is_taken |= sqlite3_stricmp(name, store->watch.given[i]) == 0;
    if (is_taken)
        rk_fail(&store->call, "an index cannot be named %s, like one of its columns", name);
    else
        rk_watch_rename(&store->watch, &store->call, name, rk_store_suffixes);
    return rk_index_leave(index);
}

static bool is_command(rk_bytes given, const char *command) {
    return given.len == strlen(command) &&
           sqlite3_strnicmp((const char *)given.data, command, (int)given.len) == 0;
}

static bool note_write(rk_index *index) {
    if (++index->writes < WRITES_PER_UPKEEP || !index->was_searched)
        return true;
    index->writes = 0;
    index->was_searched = false;
    return quietly(&index->store, rk_index_keep_up, true);
}

/* The arguments are the old rowid, the new one, and the columns. */
static bool obey(rk_index *index, int argc, sqlite3_value **argv) {
    rk_store *const store = &index->store;
    const int hidden = argc - 2;
    bool is_write = argc == 1 || sqlite3_value_type(argv[hidden]) == SQLITE_NULL;
    rk_bytes command;

    for (int i = 0; i < argc; i++)
        is_write |= i != hidden && sqlite3_value_type(argv[i]) != SQLITE_NULL;
    if (is_write)
        return rk_watch_refresh(&store->watch, &store->call) &&
               rk_fail(&store->call, "%s is an index; write to the table %s, and it will follow",
                       store->watch.name, store->watch.table);
    store->call.arguments = argv;
    if (!rk_read_bytes(&store->call, hidden, &command))
        return false;
    if (is_command(command, RK_WRITTEN_COMMAND))
        return note_write(index);
    if (is_command(command, "update"))
        return quietly(store, rk_index_update, true);
    if (is_command(command, "rebuild"))
        return quietly(store, rk_index_rebuild, true);
    if (is_command(command, "check"))
        return rk_index_check(store);
    return rk_reject(&store->call, hidden, "the command",
                     "'update', 'rebuild' or 'check'; to change rows, write to the table");
}

static int update(sqlite3_vtab *table, int argc, sqlite3_value **argv, sqlite3_int64 *rowid) {
    rk_index *const index = (rk_index *)table;

    *rowid = sqlite3_last_insert_rowid(index->store.call.connection->db);
    if (!rk_index_enter(index))
        return SQLITE_CORRUPT_VTAB;
    obey(index, argc, argv);
    return rk_index_leave(index);
}

static int begin(sqlite3_vtab *table) {
    rk_index *const index = (rk_index *)table;
    index->writes = 0;
    index->was_searched = false;
    return SQLITE_OK;
}

/* The transaction may have dropped the table, or renamed the index and undone that. Neither should
 * keep it from committing, and the upkeep can wait. */
static int sync_index(sqlite3_vtab *table) {
    rk_index *const index = (rk_index *)table;

    if (index->store.watch.type == &rk_manual_triggers || !rk_index_enter(index))
        return SQLITE_OK;
    quietly(&index->store, rk_index_keep_up, false);
    const int code = rk_index_leave(index);
    if (code != SQLITE_ERROR)
        return code;
    sqlite3_free(table->zErrMsg);
    table->zErrMsg = NULL;
    return SQLITE_OK;
}

/* Triggers write to the pending rows, which defensive mode allows only for an ordinary table. */
static int is_shadow(const char *suffix) {
    return sqlite3_stricmp(suffix, "data") == 0 || sqlite3_stricmp(suffix, "state") == 0;
}

/* For PRAGMA integrity_check, which wants damage as a message and not as an error. */
static int check_integrity(sqlite3_vtab *table, const char *schema, const char *name, int is_quick,
                           char **message) {
    rk_index *const index = (rk_index *)table;
    (void)schema, (void)name;

    if (!rk_index_enter(index))
        return SQLITE_LOCKED;
    (is_quick ? rk_store_load : rk_index_check)(&index->store);
    const int code = rk_index_leave(index);
    if ((code != SQLITE_CORRUPT_VTAB && code != SQLITE_ERROR) || !table->zErrMsg)
        return code;
    *message = table->zErrMsg;
    table->zErrMsg = NULL;
    return SQLITE_OK;
}

const rk_checked_module rk_index_module = {
    .methods =
        {
            .iVersion = 4,
            .xCreate = create,
            .xConnect = connect_index,
            .xBestIndex = rk_index_plan,
            .xDisconnect = disconnect,
            .xDestroy = destroy,
            .xOpen = rk_index_open,
            .xClose = rk_index_close,
            .xFilter = rk_index_filter,
            .xNext = rk_index_next,
            .xEof = rk_index_eof,
            .xColumn = rk_index_column,
            .xRowid = rk_index_rowid,
            .xUpdate = update,
            .xBegin = begin,
            .xSync = sync_index,
            .xRename = rename_index,
            .xShadowName = is_shadow,
        },
#if SQLITE_VERSION_NUMBER < 3044000
    .xIntegrity = check_integrity,
#else
    .methods.xIntegrity = check_integrity,
#endif
};
