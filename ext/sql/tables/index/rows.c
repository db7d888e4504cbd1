/* Rows, and what the index takes from their values. */
#include "sql/tables/index/rows.h"

#include "sql/tables/index/index.h"

#define FROM_WHERE_ROWID " FROM \"%w\".\"%w\" AS t WHERE " RK_ROWID

/* Each column has its table's name, or else one that has gone would be read as a string. */
static char *list_columns(rk_store *store, const char *uses, bool as_nulls) {
    sqlite3_str *const list = sqlite3_str_new(NULL);

    sqlite3_str_appendall(list, as_nulls ? "NULL" : RK_ROWID);
    for (size_t i = 0; i < store->watch.column_count; i++)
        sqlite3_str_appendf(list,
                            as_nulls || (uses && uses[i] == RK_UNUSED) ? ", NULL" : ", t.\"%w\"",
                            store->watch.columns[i]);
    char *const columns = sqlite3_str_finish(list);
    if (!columns)
        rk_fail_with_code(&store->call, SQLITE_NOMEM);
    return columns;
}

bool rk_prepare_rows(rk_store *store, sqlite3_stmt **rows, const char *uses, bool descending) {
    char *const columns = *rows ? NULL : list_columns(store, uses, false);
    if (columns)
        rk_prepare(&store->call, rows,
                   "SELECT %s" FROM_WHERE_ROWID " BETWEEN ?1 AND ?2 ORDER BY 1 %s", columns,
                   store->watch.schema, store->watch.table, descending ? "DESC" : "ASC");
    sqlite3_free(columns);
    return *rows;
}

/* A LIMIT is worked out once, and a negative one is none. */
bool rk_prepare_sifting(rk_store *store, sqlite3_stmt **rows, const char *uses, bool descending) {
    char *const columns = list_columns(store, uses, false);
    char *const nulls = list_columns(store, uses, true);
    if (columns && nulls)
        rk_prepare(&store->call, rows,
                   "SELECT " RK_ROWID FROM_WHERE_ROWID " %s AND rk_index(?3, %s) ORDER BY 1 %s "
                   "LIMIT (rk_index(?3, %s) IS NULL) - 2",
                   store->watch.schema, store->watch.table, descending ? "<= ?2" : ">= ?1", columns,
                   descending ? "DESC" : "ASC", nulls);
    sqlite3_free(columns);
    sqlite3_free(nulls);
    return *rows;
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
