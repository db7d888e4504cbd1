/* The SQL on an index's own tables. All that they hold is untrusted. */
#include "sql/tables/index/store.h"

#include "core/index/postings.h"

/* VACUUM and a dump number the rows of a table from 1, unless it has an INTEGER PRIMARY KEY. The
 * state's one row has no such key, and so tells when that has happened. */
#define STATE_ROWID "2"

enum { MIN_PART_SIZE = 256 };

const char *const rk_store_suffixes[] = {"data", "state", "pending", NULL};

static const char *const statement_formats[] = {
    [RK_READ_STATE] =
        "SELECT format, part_size, directory, table_place, table_hash, rowid != " STATE_ROWID
        " FROM \"%w\".\"%w_state\"",
    [RK_WRITE_STATE] =
        "UPDATE OR REPLACE \"%w\".\"%w_state\" "
        "SET directory = ?1, table_place = ?2, table_hash = ?3, rowid = " STATE_ROWID,
    [RK_READ_PAGE] =
        "SELECT key, page FROM \"%w\".\"%w_data\" WHERE key BETWEEN ?1 AND ?2 ORDER BY key",
    [RK_WRITE_PAGE] = "REPLACE INTO \"%w\".\"%w_data\"(key, page) VALUES (?1, ?2)",
    [RK_ERASE_PAGES] = "DELETE FROM \"%w\".\"%w_data\" WHERE key BETWEEN ?1 AND ?2",
    [RK_READ_PENDING] =
        "SELECT id FROM \"%w\".\"%w_pending\" WHERE id BETWEEN ?1 AND ?2 ORDER BY id",
    [RK_WEIGH_PENDING] =
        "SELECT count(*), total(bytes) FROM \"%w\".\"%w_pending\" WHERE id BETWEEN ?1 AND ?2",
    [RK_ERASE_PENDING] = "DELETE FROM \"%w\".\"%w_pending\" WHERE id BETWEEN ?1 AND ?2",
};

/* NULL after an error. */
static sqlite3_stmt *statement(rk_store *store, rk_store_statement which) {
    rk_prepare(&store->call, &store->statements[which], statement_formats[which],
               store->watch.schema, store->watch.name);
    return store->statements[which];
}

void rk_bind_range(sqlite3_stmt *statement, rk_range range) {
    sqlite3_bind_int64(statement, 1, range.first);
    sqlite3_bind_int64(statement, 2, range.last);
}

static sqlite3_stmt *statement_on(rk_store *store, rk_store_statement which, rk_range range) {
    sqlite3_stmt *const prepared = statement(store, which);
    if (prepared)
        rk_bind_range(prepared, range);
    return prepared;
}

static bool run(rk_store *store, sqlite3_stmt *change) {
    int64_t no_answer;
    return change && rk_step_for_integer(&store->call, change, &no_answer);
}

static bool run_with_blob(rk_store *store, sqlite3_stmt *change, int parameter, rk_bytes blob) {
    const bool done = rk_check(&store->call, sqlite3_bind_blob64(change, parameter, blob.data,
                                                                 blob.len, SQLITE_STATIC)) &&
                      run(store, change);
    sqlite3_bind_null(change, parameter);
    return done;
}

static bool report_damage(rk_pager *pager) {
    rk_store *const store = (rk_store *)pager;
    rk_fail(&store->call,
            "%s is damaged; to mend it, run INSERT INTO \"%w\"(\"%w\") VALUES ('rebuild')",
            store->watch.name, store->watch.name, store->watch.name);
    return rk_fail_with_code(&store->call, SQLITE_CORRUPT_VTAB);
}

/* Steps to a row that has to be there. */
static bool step_to_row(rk_store *store, sqlite3_stmt *query) {
    return query && (rk_step(&store->call, query) ||
                     (store->call.code == SQLITE_OK && report_damage(&store->pager)));
}

static bool read_blob(rk_store *store, sqlite3_stmt *query, int column, rk_bytes *blob) {
    sqlite3_value *const value = sqlite3_column_value(query, column);
    *blob = (rk_bytes){(const uint8_t *)"", 0};
    if (sqlite3_value_type(value) != SQLITE_BLOB)
        return report_damage(&store->pager);
    return rk_value_bytes(&store->call, value, SQLITE_BLOB, blob);
}

static bool copy_page(rk_store *store, sqlite3_stmt *query, rk_range keys, rk_page *page) {
    rk_bytes stored;
    page->key = sqlite3_column_int64(query, 0);
    if (page->key < keys.first || page->key > keys.last)
        return report_damage(&store->pager);
    if (!read_blob(store, query, 1, &stored) ||
        !rk_copy_into(store->pager.host, &page->bytes, &page->capacity, stored))
        return false;
    page->len = stored.len;
    return true;
}

static bool read_page(rk_pager *pager, rk_range keys, rk_page *page) {
    rk_store *const store = (rk_store *)pager;
    sqlite3_stmt *const query = statement_on(store, RK_READ_PAGE, keys);
    const bool done = step_to_row(store, query) && copy_page(store, query, keys, page);
    sqlite3_reset(query);
    return done;
}

static bool write_page(rk_pager *pager, int64_t key, rk_bytes page) {
    rk_store *const store = (rk_store *)pager;
    sqlite3_stmt *const change = statement_on(store, RK_WRITE_PAGE, (rk_range){key, key});
    return change && run_with_blob(store, change, 2, page);
}

static bool erase_pages(rk_pager *pager, rk_range keys) {
    rk_store *const store = (rk_store *)pager;
    return run(store, statement_on(store, RK_ERASE_PAGES, keys));
}

bool rk_store_read_pending(rk_store *store, rk_range rowids, size_t most, rk_ranges *out) {
    sqlite3_stmt *const query = statement_on(store, RK_READ_PENDING, rowids);
    bool done = query;

    while (done && out->count < most && rk_step(&store->call, query)) {
        const int64_t rowid = sqlite3_column_int64(query, 0);
        done = rowid < rowids.first || rowid > rowids.last
                   ? report_damage(&store->pager)
                   : rk_ranges_add(store->pager.host, out, (rk_range){rowid, rowid});
        rowids = rk_overlap(rowids, rk_above(rowid));
    }
    sqlite3_reset(query);
    return done && store->call.code == SQLITE_OK;
}

bool rk_store_weigh_pending(rk_store *store, rk_range rowids, rk_totals *totals) {
    sqlite3_stmt *const query = statement_on(store, RK_WEIGH_PENDING, rowids);
    if (!step_to_row(store, query))
        return false;
    const int64_t bytes = sqlite3_column_int64(query, 1);
    totals->rows = (uint64_t)sqlite3_column_int64(query, 0);
    totals->bytes = bytes < 0 ? 0 : (uint64_t)bytes;
    sqlite3_reset(query);
    return true;
}

bool rk_store_erase_pending(rk_store *store, rk_range rowids) {
    return run(store, statement_on(store, RK_ERASE_PENDING, rowids));
}

void rk_store_init(rk_store *store, rk_connection *connection, sqlite3_vtab *table) {
    *store =
        (rk_store){.pager = {&connection->host, read_page, write_page, erase_pages, report_damage},
                   .call = {.function = "rk_index", .connection = connection, .table = table}};
}

static void finalize_statements(rk_store *store) {
    for (size_t i = 0; i < RK_STORE_STATEMENTS; i++)
        rk_finalize(&store->statements[i]);
}

void rk_store_free(rk_store *store) {
    finalize_statements(store);
    rk_watch_close(&store->watch);
    rk_directory_free(store->pager.host, &store->directory);
}

bool rk_store_drop(rk_store *store) {
    bool dropped = rk_watch_remove(&store->watch, &store->call);
    for (const char *const *suffix = rk_store_suffixes; dropped && *suffix; suffix++)
        dropped = rk_execute(&store->call, "DROP TABLE IF EXISTS \"%w\".\"%w_%w\"",
                             store->watch.schema, store->watch.name, *suffix);
    return dropped;
}

static bool follow_schema(rk_store *store) {
    const rk_watch *const watch = &store->watch;
    int64_t letter_len = 1, state_place = 0;

    if (!rk_watch_refresh(&store->watch, &store->call))
        return false;
    if (store->generation == watch->generation)
        return true;
    finalize_statements(store);
    if (!rk_ask_for_integer(&store->call, &letter_len, "SELECT length(CAST('a' AS BLOB))") ||
        !rk_ask_for_integer(&store->call, &state_place,
                            "SELECT rowid FROM \"%w\".sqlite_master "
                            "WHERE type = 'table' AND name = '%q_state' COLLATE NOCASE",
                            watch->schema, watch->name))
        return false;
    store->is_utf16 = letter_len > 1;
    store->remake = (rk_remake){.place = watch->place > state_place ? watch->place : 0};
    if (store->remake.place &&
        !rk_ask_for_integer(&store->call, &store->remake.hash,
                            "SELECT rk_hash(sql) + 1 FROM \"%w\".sqlite_master WHERE rowid = %lld",
                            watch->schema, (long long)watch->place))
        return false;
    store->generation = watch->generation;
    return true;
}

enum { FORMAT, PART_SIZE, DIRECTORY, TABLE_PLACE, TABLE_HASH, IS_COPY };

static bool read_settings(rk_store *store, sqlite3_stmt *state) {
    const int64_t format = sqlite3_column_int64(state, FORMAT);
    const int64_t part_size = sqlite3_column_int64(state, PART_SIZE);

    if (format > RK_INDEX_FORMAT)
        return rk_fail(
            &store->call,
            "%s has format %lld, from a later rabinkarp; this one knows formats up to %d",
            store->watch.name, (long long)format, RK_INDEX_FORMAT);
    store->part_size = part_size < MIN_PART_SIZE || part_size > RK_MAX_POSTINGS ? RK_MAX_POSTINGS
                                                                                : (size_t)part_size;
    return true;
}

static bool was_remade(const rk_store *store, sqlite3_stmt *state) {
    return sqlite3_column_int64(state, TABLE_HASH) != store->remake.hash ||
           (!store->is_copy && sqlite3_column_int64(state, TABLE_PLACE) != store->remake.place);
}

static bool read_state(rk_store *store, sqlite3_stmt *state) {
    rk_bytes stored;

    if (!read_settings(store, state))
        return false;
    if (sqlite3_column_int64(state, FORMAT) != RK_INDEX_FORMAT)
        return report_damage(&store->pager);
    store->is_copy = sqlite3_column_int(state, IS_COPY);
    store->is_stale = !store->watch.intact || was_remade(store, state);
    return read_blob(store, state, DIRECTORY, &stored) &&
           rk_directory_read(&store->pager, stored, &store->directory);
}

bool rk_store_last_rowid(rk_store *store, int64_t *rowid) {
    return rk_ask_for_integer(&store->call, rowid, "SELECT max(" RK_ROWID ") FROM \"%w\".\"%w\"",
                              store->watch.schema, store->watch.table);
}

/* Rows that were numbered from 1 without gaps keep their rowids. If all are indexed, and none has
 * been written since, the last rowid shows whether they were. */
static bool look_for_renumbering(rk_store *store) {
    const rk_range tail = rk_directory_tail(&store->directory);
    int64_t last_rowid = 0;
    rk_totals pending;

    if (!rk_store_weigh_pending(store, RK_ALL_ROWIDS, &pending) ||
        !rk_store_last_rowid(store, &last_rowid))
        return false;
    store->is_stale = pending.rows > 0 || store->directory.last_old_id ||
                      rk_above(last_rowid).first != tail.first;
    for (size_t i = 0; i < store->directory.count; i++)
        store->is_stale |= store->directory.parts[i].rowids.first < 1;
    return true;
}

bool rk_store_load(rk_store *store) {
    if (!follow_schema(store))
        return false;
    sqlite3_stmt *const state = statement(store, RK_READ_STATE);
    const bool loaded = step_to_row(store, state) && read_state(store, state);
    sqlite3_reset(state);
    if (!loaded || (store->is_copy && !store->is_stale && !store->watch.has_integer_key &&
                    store->directory.count > 0 && !look_for_renumbering(store)))
        return false;
    if (store->is_stale)
        store->directory.count = 0;
    return true;
}

bool rk_store_save(rk_store *store) {
    sqlite3_stmt *const change = statement(store, RK_WRITE_STATE);
    size_t len;
    uint8_t *const stored =
        change ? rk_directory_write(store->pager.host, &store->directory, &len) : NULL;

    if (!stored)
        return false;
    sqlite3_bind_int64(change, 2, store->remake.place);
    sqlite3_bind_int64(change, 3, store->remake.hash);
    const bool saved = run_with_blob(store, change, 1, (rk_bytes){stored, len});
    sqlite3_free(stored);
    return saved;
}

bool rk_store_clear(rk_store *store) {
    const rk_watch *const watch = &store->watch;
    rk_directory_free(store->pager.host, &store->directory);
    store->directory = (rk_directory){0};
    return rk_store_save(store) &&
           rk_execute(&store->call,
                      "DELETE FROM \"%w\".\"%w_data\"; DELETE FROM \"%w\".\"%w_pending\"",
                      watch->schema, watch->name, watch->schema, watch->name);
}

bool rk_store_reset(rk_store *store) {
    const char *const schema = store->watch.schema, *const name = store->watch.name;

    store->part_size = RK_MAX_POSTINGS;
    if (!follow_schema(store))
        return false;
    sqlite3_stmt *const state = statement(store, RK_READ_STATE);
    if (state && rk_step(&store->call, state))
        read_settings(store, state);
    sqlite3_reset(state);
    return store->call.code == SQLITE_OK &&
           rk_execute(&store->call,
                      "DELETE FROM \"%w\".\"%w_state\";"
                      "INSERT INTO \"%w\".\"%w_state\"(format, part_size) VALUES (%d, %d)",
                      schema, name, schema, name, RK_INDEX_FORMAT, (int)store->part_size) &&
           rk_store_clear(store);
}

bool rk_store_create(rk_store *store) {
    const char *const schema = store->watch.schema, *const name = store->watch.name;
    return rk_execute(&store->call,
                      "CREATE TABLE \"%w\".\"%w_data\"(key INTEGER PRIMARY KEY, page BLOB);"
                      "CREATE TABLE \"%w\".\"%w_state\"(format, part_size, directory BLOB, "
                      "table_place, table_hash);"
                      "CREATE TABLE \"%w\".\"%w_pending\"(id INTEGER PRIMARY KEY, bytes)",
                      schema, name, schema, name, schema, name);
}

bool rk_store_change_nothing(rk_store *store, int times) {
    return rk_execute(&store->call,
                      "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n LIMIT %d) "
                      "REPLACE INTO \"%w\".\"%w_data\"(key, page) SELECT 0, NULL FROM n",
                      times, store->watch.schema, store->watch.name);
}
