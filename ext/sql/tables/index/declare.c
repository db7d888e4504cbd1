/* From the arguments of CREATE VIRTUAL TABLE to the index's columns. */
#include "sql/tables/index/index.h"

/* A quoted name is a name, whatever it holds. */
static bool is_setting(const char *argument) {
    return !strchr("\"'`[", *argument) && strchr(argument, '=');
}

/* Whether the two are the same but for case, spaces and quotes. */
static bool spells(const char *argument, const char *setting) {
    for (;; argument++, setting++) {
        argument += strspn(argument, " \t\r\n'\"");
        if (sqlite3_strnicmp(argument, setting, 1) != 0 || !*setting)
            return !*argument && !*setting;
    }
}

static bool read_arguments(rk_store *store, int argc, const char *const *argv) {
    const rk_watch_type *type = &rk_automatic_triggers;
    int end = RK_ARGV_COLUMNS;

    while (end < argc && !is_setting(argv[end]))
        end++;
    if (end == RK_ARGV_COLUMNS)
        return rk_fail(&store->call, "it takes a table and at least one of its columns, as in "
                                     "rk_index(notes, title, body)");
    for (int i = end; i < argc; i++) {
        type = spells(argv[i], "upkeep=manual") ? &rk_manual_triggers
               : spells(argv[i], "upkeep=auto") ? &rk_automatic_triggers
                                                : NULL;
        if (!type)
            return rk_fail(
                &store->call,
                "the columns are followed by %Q; that must be upkeep=manual or upkeep=auto",
                argv[i]);
    }
    return rk_watch_open(&store->watch, &store->call, type, argv, (size_t)(end - RK_ARGV_COLUMNS));
}

static bool mentions(const char *type, const char *word) {
    for (; *type; type++) {
        if (sqlite3_strnicmp(type, word, (int)strlen(word)) == 0)
            return true;
    }
    return false;
}

/* A type under which values compare as under `type`, by SQLite's rules of affinity. The type itself
 * might hold the word HIDDEN. */
static const char *plain_type(const char *type) {
    if (mentions(type, "INT"))
        return "INTEGER";
    if (mentions(type, "CHAR") || mentions(type, "CLOB") || mentions(type, "TEXT"))
        return "TEXT";
    return !*type || mentions(type, "BLOB") || sqlite3_stricmp(type, "ANY") == 0 ? "" : "NUMERIC";
}

/* A column compares as the table's does. A collation of the user's own is left out, since a
 * connection that lacks it could not even drop the index. */
static bool declare_column(const rk_store *store, size_t column, bool is_known, sqlite3_str *text) {
    const rk_watch *const watch = &store->watch;
    const char *type = NULL, *collation = NULL;

    if (is_known && sqlite3_table_column_metadata(store->call.connection->db, watch->schema,
                                                  watch->table, watch->columns[column], &type,
                                                  &collation, NULL, NULL, NULL) == SQLITE_NOMEM)
        return false;
    const bool is_built_in = collation && (sqlite3_stricmp(collation, "NOCASE") == 0 ||
                                           sqlite3_stricmp(collation, "RTRIM") == 0);
    sqlite3_str_appendf(text, "\"%w\" %s COLLATE %s, ", watch->given[1 + column],
                        plain_type(type ? type : ""), is_built_in ? collation : "BINARY");
    return true;
}

/* Whether the table can be found. If not, a search will say why, and the index can still be
 * dropped. */
static bool find_table(rk_store *store) {
    if (rk_watch_refresh(&store->watch, &store->call))
        return true;
    if (store->call.code == SQLITE_ERROR) {
        store->call.code = SQLITE_OK;
        sqlite3_free(store->call.table->zErrMsg);
        store->call.table->zErrMsg = NULL;
    }
    return false;
}

/* Without BLOB the hidden columns would have numeric affinity, and IN ('007') would search for 7.
 */
static bool declare(rk_store *store) {
    sqlite3 *const db = store->call.connection->db;
    const bool is_known = find_table(store);
    bool has_memory = true;

    if (store->call.code != SQLITE_OK)
        return false;
    sqlite3_str *const text = sqlite3_str_new(NULL);
    sqlite3_str_appendall(text, "CREATE TABLE x(");
    for (size_t i = 0; i < store->watch.column_count; i++)
        has_memory &= declare_column(store, i, is_known, text);
    sqlite3_str_appendf(text, "\"%w\" BLOB HIDDEN, rk_options BLOB HIDDEN)", store->watch.name);
    char *const schema = sqlite3_str_finish(text);
    const int code = schema && has_memory ? sqlite3_declare_vtab(db, schema) : SQLITE_NOMEM;
    sqlite3_free(schema);
    return rk_check(&store->call, code) &&
           rk_check(&store->call, sqlite3_vtab_config(db, SQLITE_VTAB_INNOCUOUS));
}

bool rk_index_declare(rk_store *store, int argc, const char *const *argv) {
    return read_arguments(store, argc, argv) && declare(store);
}
