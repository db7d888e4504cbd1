/* Rows, and what the index takes from their values. */
#include "sql/tables/index/rows.h"

/* Each column has its table's name, or else one that has gone would be read as a string. */
bool rk_prepare_rows(rk_store *store, sqlite3_stmt **rows, const char *used, bool descending) {
    const rk_watch *const watch = &store->watch;
    if (*rows)
        return true;

    sqlite3_str *const list = sqlite3_str_new(NULL);
    for (size_t i = 0; i < watch->column_count; i++)
        sqlite3_str_appendf(list, used && used[i] == '0' ? ", NULL" : ", t.\"%w\"",
                            watch->columns[i]);
    char *const columns = sqlite3_str_finish(list);
    if (!columns)
        return rk_fail_with_code(&store->call, SQLITE_NOMEM);
    return rk_prepare(&store->call, rows,
                      "SELECT " RK_ROWID "%z FROM \"%w\".\"%w\" AS t "
                      "WHERE " RK_ROWID " BETWEEN ?1 AND ?2 ORDER BY 1 %s",
                      columns, watch->schema, watch->table, descending ? "DESC" : "ASC");
}

sqlite3_stmt *rk_rows_among(rk_store *store, rk_range rowids) {
    if (rk_prepare_rows(store, &store->statements[RK_READ_ROWS], NULL, false))
        rk_bind_range(store->statements[RK_READ_ROWS], rowids);
    return store->statements[RK_READ_ROWS];
}

static bool is_spelled(int type) {
    return type != SQLITE_NULL && type != SQLITE_FLOAT;
}

uint64_t rk_row_bytes(const rk_store *store, sqlite3_stmt *row) {
    uint64_t bytes = 0;
    for (int i = 1; i <= (int)store->watch.column_count; i++) {
        sqlite3_value *const value = sqlite3_column_value(row, i);
        const int type = sqlite3_value_type(value);
        bytes += type == SQLITE_TEXT || type == SQLITE_BLOB ? (uint64_t)sqlite3_value_bytes(value)
                                                            : sizeof(int64_t);
    }
    return bytes;
}

bool rk_cut_row(rk_store *store, sqlite3_stmt *row, rk_cutter *cutter) {
    for (int i = 1; i <= (int)store->watch.column_count; i++) {
        sqlite3_value *const value = sqlite3_column_value(row, i);
        const int type = sqlite3_value_type(value);
        const uint8_t mark = type == SQLITE_FLOAT                     ? RK_REAL_DIGIT
                             : type == SQLITE_BLOB && store->is_utf16 ? RK_MISREAD_DIGIT
                                                                      : RK_SPACE_DIGIT;
        rk_bytes bytes = {(const uint8_t *)"", 0};
        if (is_spelled(type) && !rk_value_bytes(&store->call, value, type, &bytes))
            return false;
        if (type != SQLITE_NULL && !rk_cutter_add(cutter, bytes, mark))
            return false;
    }
    return rk_cutter_end_row(cutter);
}

/* SQLite counts a whole table without reading its rows. */
bool rk_count_rows(rk_store *store, rk_range rowids, int64_t *count) {
    return rk_ask_for_integer(
        &store->call, count,
        rowids.first == INT64_MIN && rowids.last == INT64_MAX
            ? "SELECT count(*) FROM \"%w\".\"%w\""
            : "SELECT count(*) FROM \"%w\".\"%w\" WHERE " RK_ROWID " BETWEEN %lld AND %lld",
        store->watch.schema, store->watch.table, (long long)rowids.first, (long long)rowids.last);
}
