/* The watcher: what it reads from the schema, and the triggers that it makes. */
#include "sql/tables/watch.h"

#include "sql/tables/names.h"

#define NOT_LOOKED_AT INT64_MIN

void rk_watch_list_columns(sqlite3_str *sql, const rk_watch *watch, const char *prefix) {
    for (size_t i = 0; i < watch->column_count; i++)
        sqlite3_str_appendf(sql, "%s%s\"%w\"", i ? ", " : "", prefix, watch->columns[i]);
}

/* Naming the columns also makes SQLite refuse to drop them. */
static void write_names(sqlite3_str *sql, const rk_watch *watch) {
    sqlite3_str_appendall(sql, "WHEN 0 BEGIN SELECT ");
    rk_watch_list_columns(sql, watch, "new.");
    sqlite3_str_appendall(sql, "; END");
}

/* The triggers count from 0, which holds the names, to the type's `trigger_count`. */
static const rk_trigger *trigger_at(const rk_watch *watch, size_t index) {
    static const rk_trigger names = {"names", "AFTER UPDATE", write_names};
    return index == 0 ? &names : &watch->type->triggers[index - 1];
}

bool rk_watch_open(rk_watch *watch, rk_call *call, const rk_watch_type *type,
                   const char *const *argv, size_t column_count) {
    *watch = (rk_watch){.type = type, .version = NOT_LOOKED_AT};
    watch->given = rk_allocate_zeroed(rk_host_of(call), 1 + 2 * column_count, sizeof(char *));
    if (!watch->given)
        return rk_fail_with_status(call);
    watch->column_count = column_count;
    watch->columns = watch->given + 1 + column_count;
    for (size_t i = 0; i <= column_count; i++) {
        if (!rk_read_name(call, &watch->given[i], argv[RK_ARGV_TABLE + i]))
            return false;
    }
    return rk_copy_name(call, &watch->schema, argv[RK_ARGV_SCHEMA]) &&
           rk_copy_name(call, &watch->name, argv[RK_ARGV_NAME]);
}

void rk_watch_close(rk_watch *watch) {
    for (size_t i = 0; watch->given && i <= 2 * watch->column_count; i++)
        sqlite3_free(watch->given[i]);
    sqlite3_free(watch->given);
    sqlite3_free(watch->schema);
    sqlite3_free(watch->name);
    sqlite3_free(watch->table);
    sqlite3_finalize(watch->read_version);
}

static const char *text_of(sqlite3_stmt *statement, int column) {
    return (const char *)sqlite3_column_text(statement, column);
}

static bool take_given_names(rk_watch *watch, rk_call *call) {
    for (size_t i = 0; i < watch->column_count; i++) {
        if (!rk_copy_name(call, &watch->columns[i], watch->given[1 + i]))
            return false;
    }
    return rk_copy_name(call, &watch->table, watch->given[0]);
}

static bool take_current_names(rk_watch *watch, rk_call *call, sqlite3_stmt *trigger) {
    const char *const sql = text_of(trigger, 1);
    return rk_copy_name(call, &watch->table, sql ? text_of(trigger, 0) : NULL) &&
           rk_read_last_names(call, watch->columns, watch->column_count, sql);
}

/* Only an AFTER trigger learns a rowid that SQLite has chosen. The newest runs first, so a later
 * one of the user's could end an insert that has made its row, and ours would never know. */
static bool look_at_later_triggers(rk_watch *watch, rk_call *call) {
    sqlite3_stmt *later = NULL;

    if (!rk_prepare(
            call, &later,
            "SELECT sql FROM \"%w\".sqlite_master WHERE type = 'trigger' "
            "AND tbl_name = %Q COLLATE NOCASE AND rowid > (SELECT rowid FROM \"%w\".sqlite_master "
            "WHERE type = 'trigger' AND name = '%q_insert' COLLATE NOCASE)",
            watch->schema, watch->table, watch->schema, watch->name))
        return false;
    while (watch->intact && rk_step(call, later)) {
        const char *const sql = text_of(later, 0);
        watch->intact =
            sql ? !(rk_has_words(sql, "after", "insert") &&
                    (rk_has_words(sql, "raise", "ignore") || rk_has_words(sql, "raise", "fail")))
                : rk_fail_with_code(call, SQLITE_NOMEM);
    }
    sqlite3_finalize(later);
    return call->code == SQLITE_OK;
}

/* Finds the current names, and whether every trigger is on that table and sure to run. */
static bool look_at_triggers(rk_watch *watch, rk_call *call) {
    watch->intact = take_given_names(watch, call);
    for (size_t i = 0; i <= watch->type->trigger_count && watch->intact; i++) {
        sqlite3_stmt *trigger = NULL;
        watch->intact =
            rk_prepare(call, &trigger,
                       "SELECT tbl_name, sql FROM \"%w\".sqlite_master WHERE type = 'trigger' "
                       "AND name = '%q_%q' COLLATE NOCASE AND (%d OR tbl_name = %Q COLLATE NOCASE)",
                       watch->schema, watch->name, trigger_at(watch, i)->suffix, i == 0,
                       watch->table) &&
            rk_step(call, trigger) && (i > 0 || take_current_names(watch, call, trigger));
        if (i == 0)
            watch->has_names = watch->intact;
        sqlite3_finalize(trigger);
    }
    return call->code == SQLITE_OK &&
           (!watch->intact || !watch->type->needs_rowids || look_at_later_triggers(watch, call));
}

static bool look_at_table(rk_watch *watch, rk_call *call) {
    enum { PLACE, IS_VIEW, IS_VIRTUAL };
    sqlite3_stmt *entry = NULL;

    if (!rk_prepare(call, &entry,
                    "SELECT rowid, type = 'view', rootpage = 0 FROM \"%w\".sqlite_master "
                    "WHERE type IN ('table', 'view') AND name = %Q COLLATE NOCASE",
                    watch->schema, watch->table))
        return false;
    if (!rk_step(call, entry)) {
        if (call->code == SQLITE_OK)
            rk_fail(call, "no such table: %s.%s", watch->schema, watch->table);
    } else if (sqlite3_column_int(entry, IS_VIRTUAL)) {
        rk_fail(call, "%s is a %s; it must be an ordinary table, which triggers can follow",
                watch->table, sqlite3_column_int(entry, IS_VIEW) ? "view" : "virtual table");
    } else {
        watch->place = sqlite3_column_int64(entry, PLACE);
    }
    sqlite3_finalize(entry);
    return call->code == SQLITE_OK;
}

/* Whether a row of this pragma about the table has `wanted` in `column`. With `other`, whether
 * one has anything else there. */
static bool pragma_has(const rk_watch *watch, rk_call *call, const char *pragma, int column,
                       const char *wanted, bool other) {
    sqlite3_stmt *rows = NULL;
    bool found = false;

    if (call->code != SQLITE_OK ||
        !rk_prepare(call, &rows, "PRAGMA \"%w\".%s(%Q)", watch->schema, pragma, watch->table))
        return false;
    while (!found && call->code == SQLITE_OK && rk_step(call, rows)) {
        const char *const text = text_of(rows, column);
        found = text ? (sqlite3_stricmp(text, wanted) != 0) == other
                     : rk_fail_with_code(call, SQLITE_NOMEM);
    }
    sqlite3_finalize(rows);
    return found;
}

static bool has_column(const rk_watch *watch, rk_call *call, const char *name) {
    return pragma_has(watch, call, "table_xinfo", 1, name, false);
}

static bool look_at_columns(const rk_watch *watch, rk_call *call) {
    for (size_t i = 0; i < watch->column_count; i++) {
        if (!has_column(watch, call, watch->columns[i]))
            return call->code == SQLITE_OK &&
                   rk_fail(call, "no such column: %s.%s", watch->table, watch->columns[i]);
    }
    return true;
}

/* SQLite describes a WITHOUT ROWID table as an index, and makes an index for every primary key
 * that is not the rowid. */
static bool look_at_key(rk_watch *watch, rk_call *call) {
    if (pragma_has(watch, call, "index_info", 0, "", true))
        return rk_fail(
            call, "%s is a WITHOUT ROWID table; it must have rowids, by which its rows are listed",
            watch->table);
    if (has_column(watch, call, RK_ROWID))
        return rk_fail(call, "%s has a column named " RK_ROWID ", which hides its rowids",
                       watch->table);
    watch->has_integer_key = pragma_has(watch, call, "table_xinfo", 5, "0", true) &&
                             !pragma_has(watch, call, "index_list", 3, "pk", false);
    return call->code == SQLITE_OK;
}

/* A rollback lets a version of the schema come again, but also ends the virtual table's
 * connection, and with it this watch. */
bool rk_watch_refresh(rk_watch *watch, rk_call *call) {
    int64_t version = 0;

    if (!rk_prepare(call, &watch->read_version, "PRAGMA \"%w\".schema_version", watch->schema) ||
        !rk_step_for_integer(call, watch->read_version, &version))
        return false;
    if (version == watch->version)
        return true;
    watch->version = NOT_LOOKED_AT;
    watch->generation++;
    if (!look_at_triggers(watch, call) || !look_at_table(watch, call) ||
        !look_at_columns(watch, call) || (watch->type->needs_rowids && !look_at_key(watch, call)))
        return false;
    watch->version = version;
    return true;
}

/* Naming every column brings in every trigger for UPDATE OF. */
static void write_update(sqlite3_str *sql, const rk_watch *watch, rk_call *call) {
    sqlite3_stmt *columns = NULL;

    sqlite3_str_appendf(sql, "UPDATE \"%w\".\"%w\" SET", watch->schema, watch->table);
    if (!rk_prepare(call, &columns, "PRAGMA \"%w\".table_info(%Q)", watch->schema, watch->table))
        return;
    for (const char *comma = ""; rk_step(call, columns); comma = ",")
        sqlite3_str_appendf(sql, "%s \"%w\" = NULL", comma, text_of(columns, 1));
    sqlite3_finalize(columns);
}

bool rk_watch_compile_changes(const rk_watch *watch, rk_call *call) {
    sqlite3_str *const sql = sqlite3_str_new(NULL);
    int code = SQLITE_OK;

    write_update(sql, watch, call);
    sqlite3_str_appendf(sql,
                        "; INSERT INTO \"%w\".\"%w\" DEFAULT VALUES; DELETE FROM \"%w\".\"%w\"",
                        watch->schema, watch->table, watch->schema, watch->table);
    char *const text = sqlite3_str_finish(sql);
    for (const char *rest = text; rest && *rest && code == SQLITE_OK;) {
        sqlite3_stmt *change = NULL;
        code = sqlite3_prepare_v2(call->connection->db, rest, -1, &change, &rest);
        sqlite3_finalize(change);
    }
    if (!text || code == SQLITE_NOMEM)
        rk_fail_with_code(call, SQLITE_NOMEM);
    sqlite3_free(text);
    return code == SQLITE_OK && call->code == SQLITE_OK;
}

bool rk_watch_remove(rk_watch *watch, rk_call *call) {
    watch->version = NOT_LOOKED_AT;
    for (size_t i = 0; i <= watch->type->trigger_count; i++) {
        if (!rk_execute(call, "DROP TRIGGER IF EXISTS \"%w\".\"%w_%w\"", watch->schema, watch->name,
                        trigger_at(watch, i)->suffix))
            return false;
    }
    return true;
}

static bool make_triggers(rk_watch *watch, rk_call *call, size_t last) {
    sqlite3_str *const sql = sqlite3_str_new(NULL);

    watch->version = NOT_LOOKED_AT;
    for (size_t i = 0; i <= last; i++) {
        const rk_trigger *const trigger = trigger_at(watch, i);
        sqlite3_str_appendf(sql, "CREATE TRIGGER \"%w\".\"%w_%w\" %s ON \"%w\" ", watch->schema,
                            watch->name, trigger->suffix, trigger->event, watch->table);
        trigger->write_body(sql, watch);
        sqlite3_str_appendall(sql, ";");
    }
    char *const text = sqlite3_str_finish(sql);
    return text ? rk_execute(call, "%z", text) : rk_fail_with_code(call, SQLITE_NOMEM);
}

bool rk_watch_install(rk_watch *watch, rk_call *call) {
    return rk_watch_refresh(watch, call) && make_triggers(watch, call, watch->type->trigger_count);
}

bool rk_watch_reinstall(rk_watch *watch, rk_call *call) {
    return rk_watch_refresh(watch, call) && rk_watch_remove(watch, call) &&
           make_triggers(watch, call, watch->type->trigger_count);
}

bool rk_watch_rename(rk_watch *watch, rk_call *call, const char *name,
                     const char *const *suffixes) {
    if (!look_at_triggers(watch, call) || !rk_watch_remove(watch, call))
        return false;
    for (; *suffixes; suffixes++) {
        if (!rk_execute(call, "ALTER TABLE \"%w\".\"%w_%w\" RENAME TO \"%w_%w\"", watch->schema,
                        watch->name, *suffixes, name, *suffixes))
            return false;
    }
    return rk_copy_name(call, &watch->name, name) &&
           (!watch->has_names ||
            make_triggers(watch, call, watch->intact ? watch->type->trigger_count : 0));
}
