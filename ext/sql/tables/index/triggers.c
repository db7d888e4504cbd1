/* The triggers list each changed row as pending, with its size. That much is plain SQL, which any
 * program can run. With automatic upkeep they also write to the index, which so learns of the
 * transaction, and can act when that commits. */
#include "sql/tables/index/index.h"

/* An outer INSERT OR IGNORE or OR FAIL would override any conflict clause but an upsert. */
static void list_as_pending(sqlite3_str *sql, const rk_watch *watch, const char *row) {
    sqlite3_str_appendf(sql, "INSERT INTO \"%w_pending\"(id, bytes) VALUES (%s." RK_ROWID,
                        watch->name, row);
    for (size_t i = 0; i < watch->column_count; i++)
        sqlite3_str_appendf(sql, "%s ifnull(length(CAST(%s.\"%w\" AS BLOB)), 0)", i ? " +" : ",",
                            row, watch->columns[i]);
    sqlite3_str_appendall(sql, ") ON CONFLICT (id) DO UPDATE SET bytes = excluded.bytes "
                               "WHERE bytes < excluded.bytes; ");
}

static void end_body(sqlite3_str *sql, const rk_watch *watch) {
    if (watch->type == &rk_automatic_triggers)
        sqlite3_str_appendf(sql, "INSERT INTO \"%w\"(\"%w\") VALUES ('" RK_WRITTEN_COMMAND "'); ",
                            watch->name, watch->name);
    sqlite3_str_appendall(sql, "END");
}

static void write_insert(sqlite3_str *sql, const rk_watch *watch) {
    sqlite3_str_appendall(sql, "BEGIN ");
    list_as_pending(sql, watch, "new");
    end_body(sql, watch);
}

static void write_delete(sqlite3_str *sql, const rk_watch *watch) {
    sqlite3_str_appendall(sql, "BEGIN ");
    list_as_pending(sql, watch, "old");
    end_body(sql, watch);
}

/* UPDATE OF would miss generated columns, and the rowid under another name. */
static void begin_if_changed(sqlite3_str *sql, const rk_watch *watch) {
    sqlite3_str_appendall(sql, "WHEN old." RK_ROWID " != new." RK_ROWID);
    for (size_t i = 0; i < watch->column_count; i++) {
        const char *const column = watch->columns[i];
        sqlite3_str_appendf(sql,
                            " OR old.\"%w\" IS NOT new.\"%w\" COLLATE BINARY"
                            " OR typeof(old.\"%w\") != typeof(new.\"%w\")",
                            column, column, column, column);
    }
    sqlite3_str_appendall(sql, " BEGIN ");
}

/* The user's own AFTER triggers may run before ours, and search the index or end the statement. So
 * a row is also listed beforehand, unless SQLite has yet to choose its rowid, which is then the
 * last. */
static void write_before_insert(sqlite3_str *sql, const rk_watch *watch) {
    sqlite3_str_appendall(sql, "WHEN new." RK_ROWID " != -1 BEGIN ");
    list_as_pending(sql, watch, "new");
    sqlite3_str_appendall(sql, "END");
}

static void write_before_update(sqlite3_str *sql, const rk_watch *watch) {
    begin_if_changed(sql, watch);
    list_as_pending(sql, watch, "old");
    list_as_pending(sql, watch, "new");
    sqlite3_str_appendall(sql, "END");
}

static void write_after_update(sqlite3_str *sql, const rk_watch *watch) {
    begin_if_changed(sql, watch);
    list_as_pending(sql, watch, "new");
    end_body(sql, watch);
}

static const rk_trigger triggers[] = {
    {"before_insert", "BEFORE INSERT", write_before_insert},
    {"insert", "AFTER INSERT", write_insert},
    {"delete", "AFTER DELETE", write_delete},
    {"before_update", "BEFORE UPDATE", write_before_update},
    {"update", "AFTER UPDATE", write_after_update},
};

const rk_watch_type rk_automatic_triggers = {triggers, RK_COUNT_OF(triggers), .needs_rowids = true};
const rk_watch_type rk_manual_triggers = {triggers, RK_COUNT_OF(triggers), .needs_rowids = true};
