/* rk_index_status(name) */
#include "sql/tables/index/index.h"
#include "sql/tables/index/rows.h"
#include "sql/tables/tables.h"

static size_t count_segments(const rk_directory *directory) {
    size_t segments = 0;
    for (size_t i = 0; i < directory->count; i += rk_segment_around(directory, i).count)
        segments++;
    return segments;
}

bool rk_index_describe(rk_index *index, char **json) {
    rk_store *const store = &index->store;
    const rk_directory *const directory = &store->directory;
    int64_t appended = 0, bytes = 0;
    rk_totals changed;

    if (!rk_store_load(store) ||
        !rk_store_weigh_pending(store, rk_directory_span(directory), &changed) ||
        !rk_count_rows(store, rk_directory_tail(directory), &appended) ||
        !rk_ask_for_integer(&store->call, &bytes,
                            "SELECT total(length(page)) FROM \"%w\".\"%w_data\"",
                            store->watch.schema, store->watch.name))
        return false;
    *json = sqlite3_mprintf(
        "{\"state\":\"%s\",\"pending\":%llu,\"bytes\":%lld,\"format\":%d,\"upkeep\":\"%s\","
        "\"parts\":%d,\"segments\":%d}",
        store->is_stale ? "stale" : "ready", (unsigned long long)changed.rows + (uint64_t)appended,
        (long long)bytes, RK_INDEX_FORMAT,
        store->watch.type == &rk_manual_triggers ? "manual" : "auto", (int)directory->count,
        (int)count_segments(directory));
    return *json || rk_fail_with_code(&store->call, SQLITE_NOMEM);
}

/* Prepares a search of the table, which is looked for under all of `name` and then as schema.table.
 * Leaves `*search` NULL if nothing of that name can be searched. */
static bool prepare_search(rk_call *call, const char *name, sqlite3_stmt **search) {
    const char *const dot = strchr(name, '.');
    char *const schema = sqlite3_mprintf("%.*s", dot ? (int)(dot - name) : 0, name);
    int code = schema ? SQLITE_ERROR : SQLITE_NOMEM;

    for (int split = 0; split <= (dot != NULL) && code == SQLITE_ERROR; split++) {
        char *const sql = split ? sqlite3_mprintf("SELECT 1 FROM \"%w\".\"%w\"(?)", schema, dot + 1)
                                : sqlite3_mprintf("SELECT 1 FROM \"%w\"(?)", name);
        code = sql ? sqlite3_prepare_v2(call->connection->db, sql, -1, search, NULL) : SQLITE_NOMEM;
        sqlite3_free(sql);
    }
    sqlite3_free(schema);
    return code == SQLITE_ERROR || rk_check(call, code);
}

void rk_sql_index_status(sqlite3_context *context, int argc, sqlite3_value **argv) {
    rk_call call = rk_scalar_call("rk_index_status", context, argc, argv);
    sqlite3_stmt *search = NULL;
    char *json = NULL;
    rk_bytes name;

    if (rk_any_null(&call, 0) || !rk_read_bytes(&call, 0, &name) ||
        !prepare_search(&call, (const char *)name.data, &search))
        return;
    if (search) {
        sqlite3_bind_pointer(search, 1, (void *)&json, RK_STATUS_REQUEST, NULL);
        rk_step(&call, search);
        sqlite3_finalize(search);
        /* The plain code would make the transaction read-only, and so forbid a rebuild. */
        if (call.code == SQLITE_CORRUPT)
            rk_fail_with_code(&call, SQLITE_CORRUPT_VTAB);
    }
    if (json && call.code == SQLITE_OK)
        sqlite3_result_text(context, json, -1, SQLITE_TRANSIENT);
    else if (call.code == SQLITE_OK)
        rk_reject(&call, 0, "name", "the name of an rk_index table");
    sqlite3_free(json);
}
