/* From the count of unfinished inserts to rowids. Mostly it counts inserts that met a conflict and
 * made no row, and then some rows are read for nothing. */
#include "sql/tables/index/unseen.h"

/* Above the greatest rowid there is no room, so once that is taken SQLite chooses at random. */
static bool find_unseen(rk_store *store, rk_range *rowids) {
    const rk_watch *const watch = &store->watch;
    sqlite3_stmt **const first = &store->statements[RK_FIND_UNSEEN];
    rk_totals greatest;

    *rowids = store->unfinished > 0 ? rk_directory_span(&store->directory) : RK_NO_ROWIDS;
    if (rk_is_empty(*rowids) || rowids->last == INT64_MAX)
        return true;
    if (!rk_store_weigh_pending(store, (rk_range){INT64_MAX, INT64_MAX}, &greatest) ||
        !rk_prepare(&store->call, first,
                    "SELECT " RK_ROWID " FROM \"%w\".\"%w\" WHERE " RK_ROWID " <= ?1 AND " RK_ROWID
                    " NOT IN (SELECT id FROM \"%w\".\"%w_pending\") "
                    "ORDER BY 1 DESC LIMIT 1 OFFSET ?2 - 1",
                    watch->schema, watch->table, watch->schema, watch->name))
        return false;
    sqlite3_bind_int64(*first, 1, rowids->last);
    sqlite3_bind_int64(*first, 2, store->unfinished);
    return greatest.rows > 0 || rk_step_for_integer(&store->call, *first, &rowids->first);
}

bool rk_read_unseen(rk_store *store, rk_range among, rk_ranges *out) {
    rk_range rowids;
    return find_unseen(store, &rowids) &&
           rk_ranges_add(store->pager.host, out, rk_overlap(rowids, among));
}

static uint64_t mean_row_bytes(const rk_store *store) {
    const rk_totals all = rk_directory_totals(&store->directory);
    return all.rows > 0 ? all.bytes / all.rows : 0;
}

rk_totals rk_weigh_unseen(const rk_store *store) {
    const uint64_t rows = store->unfinished > 0 ? (uint64_t)store->unfinished : 0;
    return (rk_totals){rows, rows * mean_row_bytes(store)};
}

bool rk_list_unseen(rk_store *store) {
    const rk_watch *const watch = &store->watch;
    rk_range rowids;

    return store->unfinished <= 0 ||
           (find_unseen(store, &rowids) &&
            rk_execute(&store->call,
                       "INSERT OR IGNORE INTO \"%w\".\"%w_pending\"(id, bytes) SELECT " RK_ROWID
                       ", %llu FROM \"%w\".\"%w\" WHERE " RK_ROWID " BETWEEN %lld AND %lld;"
                       "UPDATE \"%w\".\"%w_pending\" SET bytes = 0 WHERE id = " RK_UNKNOWN_ROWID,
                       watch->schema, watch->name, (unsigned long long)mean_row_bytes(store),
                       watch->schema, watch->table, (long long)rowids.first, (long long)rowids.last,
                       watch->schema, watch->name));
}
