/* The entry point, and the list of all that it registers. */
#include "sql/functions/functions.h"
#include "sql/tables/tables.h"

#include "rabinkarp.h"

#include <stdatomic.h>

SQLITE_EXTENSION_INIT1

#ifdef _WIN32
#define RK_EXPORT __declspec(dllexport)
#else
#define RK_EXPORT __attribute__((visibility("default")))
#endif

enum { OLDEST_HOST = 3031000 }; /* the first with SQLITE_INNOCUOUS */

static void sql_version(sqlite3_context *context, int argc, sqlite3_value **argv) {
    (void)argc, (void)argv;
    sqlite3_result_text(context, RABINKARP_VERSION, -1, SQLITE_STATIC);
}

static void sql_kernel(sqlite3_context *context, int argc, sqlite3_value **argv) {
    const rk_connection *const connection = sqlite3_user_data(context);
    (void)argc, (void)argv;
    sqlite3_result_text(context, connection->host.kernels->name, -1, SQLITE_STATIC);
}

typedef struct {
    const char *name;
    int fewest, most; /* arguments */
    rk_sql_function *function, *step;
    void (*final)(sqlite3_context *context);
    bool reads_tables; /* and so is not deterministic */
} function_entry;

static const function_entry function_entries[] = {
    {"rk_find", 2, 5, .function = rk_sql_find},
    {"rk_count", 2, 3, .function = rk_sql_count},
    {"rk_contains", 2, 3, .function = rk_sql_contains},
    {"rk_distance", 3, 4, .function = rk_sql_distance},
    {"rk_replace", 3, 4, .function = rk_sql_replace},
    {"rk_highlight", 4, 5, .function = rk_sql_highlight},
    {"rk_snippet", 4, 6, .function = rk_sql_snippet},
    {"rk_set", 1, 2, .step = rk_sql_set_step, .final = rk_sql_set_final},
    {"rk_translate", 2, 3, .function = rk_sql_translate},
    {"rk_decode", 1, 2, .function = rk_sql_decode},
    {"rk_decode_error", 1, 2, .function = rk_sql_decode_error},
    {"rk_revcomp", 1, 2, .function = rk_sql_revcomp},
    {"rk_hash", 1, 1, .function = rk_sql_hash},
    {"rk_hash", 3, 3, .function = rk_sql_hash},
    {"rk_coverage", 2, 4, .function = rk_sql_coverage},
    {"rk_index_status", 1, 1, .function = rk_sql_index_status, .reads_tables = true},
    {"rk_version", 0, 0, .function = sql_version},
    {"rk_kernel", 0, 0, .function = sql_kernel},
};

static const rk_table_type *const table_entries[] = {
    &rk_matches_table,      &rk_lines_table,    &rk_near_table,    &rk_hashes_table,
    &rk_fingerprints_table, &rk_passages_table, &rk_repeats_table, &rk_pairs_table,
};

static const struct {
    const char *name;
    const sqlite3_module *methods;
} module_entries[] = {{"rk_set", &rk_kept_set_module}, {"rk_index", &rk_index_module.methods}};

static int flags_of(const function_entry *entry) {
    return RK_FUNCTION_FLAGS & ~(entry->reads_tables ? SQLITE_DETERMINISTIC : 0);
}

static int register_function(rk_connection *connection, const function_entry *entry) {
    int code = SQLITE_OK;
    for (int count = entry->fewest; count <= entry->most && code == SQLITE_OK; count++) {
        connection->references++;
        code = sqlite3_create_function_v2(connection->db, entry->name, count, flags_of(entry),
                                          connection, entry->function, entry->step, entry->final,
                                          rk_connection_release);
    }
    return code;
}

/* The tables go first, so that a connection with all the functions has everything. */
static int register_all(rk_connection *connection) {
    int code = SQLITE_OK;
    for (size_t i = 0; i < RK_COUNT_OF(table_entries) && code == SQLITE_OK; i++)
        code = rk_register_table(connection, table_entries[i]);
    for (size_t i = 0; i < RK_COUNT_OF(module_entries) && code == SQLITE_OK; i++) {
        connection->references++;
        code =
            sqlite3_create_module_v2(connection->db, module_entries[i].name,
                                     module_entries[i].methods, connection, rk_connection_release);
    }
    for (size_t i = 0; i < RK_COUNT_OF(function_entries) && code == SQLITE_OK; i++)
        code = register_function(connection, &function_entries[i]);
    for (size_t i = 0; i < RK_COUNT_OF(table_entries) && code == SQLITE_OK; i++)
        code = rk_register_namesake(connection->db, table_entries[i]);
    return code;
}

typedef enum { SOME_GONE = 1, SOME_LEFT = 2, OUT_OF_MEMORY = 4 } leftovers;

/* SQLite refuses to delete or redefine a function while a statement is running, and SELECT
 * load_extension() is one. */
static leftovers delete_function(sqlite3 *db, const char *name, int count) {
    const int code = sqlite3_create_function(db, name, count, SQLITE_UTF8, NULL, NULL, NULL, NULL);
    return code == SQLITE_NOMEM ? OUT_OF_MEMORY : code == SQLITE_BUSY ? SOME_LEFT : SOME_GONE;
}

static leftovers delete_functions(sqlite3 *db) {
    leftovers found = 0;
    for (size_t i = 0; i < RK_COUNT_OF(table_entries) && !(found & OUT_OF_MEMORY); i++)
        found |= delete_function(db, table_entries[i]->name, -1);
    for (size_t i = 0; i < RK_COUNT_OF(function_entries); i++) {
        const function_entry *const entry = &function_entries[i];
        for (int count = entry->fewest; count <= entry->most && !(found & OUT_OF_MEMORY); count++)
            found |= delete_function(db, entry->name, count);
    }
    return found;
}

/* An error makes SQLite unload the library, so nothing may still point into it. If something does,
 * the library has to stay, and it is SQLite that fails the statement which ran out of memory. */
static int abandon_load(rk_connection *connection, int code) {
    int state = SQLITE_OK;
    for (size_t i = 0; i < RK_COUNT_OF(table_entries); i++)
        state = sqlite3_create_module(connection->db, table_entries[i]->name, NULL, NULL);
    for (size_t i = 0; i < RK_COUNT_OF(module_entries); i++)
        state = sqlite3_create_module(connection->db, module_entries[i].name, NULL, NULL);
    /* A running statement stays out of memory, and SQLite then allows no change to a function. */
    if (state == SQLITE_OK)
        delete_functions(connection->db);
    return connection->references > 1 ? SQLITE_OK_LOAD_PERMANENTLY : code;
}

static int strike_if_seen(void *wanted, int count, char **values, char **names) {
    const char **const text = wanted;
    (void)count, (void)names;
    if (*text && values[0] && strcmp(values[0], *text) == 0)
        *text = NULL;
    return 0;
}

static bool pragma_lists(sqlite3 *db, const char *pragma, const char *text) {
    sqlite3_exec(db, pragma, strike_if_seen, (void *)&text, NULL);
    return !text;
}

/* A kept set or an index would stay with the load that connected it, and so share no sets with the
 * new functions. Reading the schema afresh, which needs SQLite 3.35, connects it again. */
static void reconnect_tables(sqlite3 *db) {
    const bool was_writable = pragma_lists(db, "PRAGMA writable_schema", "1");
    sqlite3_exec(db, "PRAGMA writable_schema = RESET", NULL, NULL, NULL);
    if (was_writable)
        sqlite3_exec(db, "PRAGMA writable_schema = ON", NULL, NULL, NULL);
}

static int load(rk_connection *connection, char **error) {
    const bool had_modules = pragma_lists(connection->db, "PRAGMA module_list", "rk_set");
    const leftovers earlier = delete_functions(connection->db);

    /* SQLite would now register a table, report that it had not, and free the table's data. */
    if (earlier & OUT_OF_MEMORY)
        return SQLITE_NOMEM;
    if (earlier == SOME_LEFT)
        return SQLITE_OK; /* a second load */
    if (earlier & SOME_LEFT) {
        *error = sqlite3_mprintf("rabinkarp: some of its functions are defined already; it must be "
                                 "loaded while no statement is running");
        return SQLITE_ERROR;
    }
    const int code = register_all(connection);
    if (code != SQLITE_OK)
        return abandon_load(connection, code);
    if (had_modules)
        reconnect_tables(connection->db);
    return SQLITE_OK;
}

/* ROUTINE is for calls to a host whose routines may not have been adopted. */
#if defined(SQLITE_CORE) || defined(SQLITE_OMIT_LOAD_EXTENSION)
#define ROUTINE(given, linked) linked

static bool adopt_routines(const sqlite3_api_routines *api) {
    (void)api;
    return true;
}
#else
#define ROUTINE(given, linked) given

/* All calls go through one table of routines, so the library serves the first SQLite that loads it.
 * Connections in other threads may be reading the pointer, so it is written only if it changes. */
static bool adopt_routines(const sqlite3_api_routines *api) {
    static _Atomic uintptr_t first_host;
    const uintptr_t host = (uintptr_t)api->create_module_v2;
    uintptr_t known = 0;

    if (!atomic_compare_exchange_strong(&first_host, &known, host) && known != host)
        return false;
    if (sqlite3_api != api)
        sqlite3_api = api;
    return true;
}
#endif

static int initialize(sqlite3 *db, char **error, const sqlite3_api_routines *api) {
    rk_connection *connection;

    if (ROUTINE(api->libversion_number, sqlite3_libversion_number)() < OLDEST_HOST) {
        *error = ROUTINE(api->mprintf,
                         sqlite3_mprintf)("rabinkarp: SQLite is %s; it must be 3.31.0 or newer",
                                          ROUTINE(api->libversion, sqlite3_libversion)());
        return SQLITE_ERROR;
    }
    if (!adopt_routines(api)) {
        *error = ROUTINE(api->mprintf, sqlite3_mprintf)(
            "rabinkarp: another copy of SQLite in this process has loaded this file; copy the file "
            "to another folder, and load that for this one");
        return SQLITE_ERROR;
    }
    int code = rk_connection_open(db, &connection, error);
    if (code == SQLITE_OK) {
        code = load(connection, error);
        rk_connection_release(connection);
    }
    if (code == SQLITE_NOMEM) /* sqlite3_load_extension() passes on the message, not the code */
        *error = sqlite3_mprintf("rabinkarp: out of memory");
    return code;
}

RK_EXPORT int sqlite3_rabinkarp_init(sqlite3 *db, char **error, const sqlite3_api_routines *api) {
    char *message = NULL;
    const int code = initialize(db, error ? error : &message, api);

    if (message)
        ROUTINE(api->free, sqlite3_free)(message);
    return code;
}
