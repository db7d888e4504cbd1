/* 'check'. The newest part that covers a rowid answers for its row, unless that is pending. */
#include "sql/tables/index/upkeep.h"

#include "core/index/verifier.h"
#include "sql/tables/index/rows.h"

typedef struct {
    rk_store *store;
    rk_verifier *verifier;
    rk_ranges settled; /* the rowids that are pending, or that a newer part answers for */
    rk_ranges covered; /* by the part at hand */
} check;

static bool report_miss(rk_store *store, rk_range rowids) {
    const char *const name = store->watch.name;
    rk_fail(&store->call,
            "%s would miss a row of %s with a rowid from %lld to %lld; to mend it, run "
            "INSERT INTO \"%w\"(\"%w\") VALUES ('rebuild')",
            name, store->watch.table, (long long)rowids.first, (long long)rowids.last, name, name);
    return rk_fail_with_code(&store->call, SQLITE_CORRUPT_VTAB);
}

static bool check_rows(check *c, rk_range rowids) {
    sqlite3_stmt *const rows = rk_rows_among(c->store, rowids);
    bool done = rows;

    while (done && rk_step(&c->store->call, rows)) {
        const int64_t rowid = sqlite3_column_int64(rows, 0);
        rk_verifier_start_row(c->verifier, rowid);
        done =
            rk_ranges_hold(&c->settled, rowid) || rk_cut_row(c->store, rows, &c->verifier->cutter);
    }
    sqlite3_reset(rows);
    return done && c->store->call.code == SQLITE_OK;
}

static bool check_part(check *c, size_t index) {
    const rk_part *const part = &c->store->directory.parts[index];
    rk_host *const host = c->store->pager.host;

    if (!rk_verifier_start_part(c->verifier, index, &c->covered))
        return false;
    /* A row that began in an earlier part is checked there too. */
    const rk_range own = part->first_piece > 0 ? rk_above(part->rowids.first) : RK_ALL_ROWIDS;
    for (size_t i = 0; i < c->covered.count; i++) {
        if (!check_rows(c, c->covered.range[i]))
            return false;
    }
    for (size_t i = 0; i < c->covered.count; i++) {
        if (!rk_ranges_add(host, &c->settled, rk_overlap(c->covered.range[i], own)))
            return false;
    }
    return rk_verifier_end_part(c->verifier) && rk_ranges_sort(host, &c->settled);
}

/* No row may lie where no part answers for it. */
static bool check_gaps(check *c) {
    rk_range left = rk_directory_span(&c->store->directory);

    for (size_t i = 0; !rk_is_empty(left); i++) {
        const bool is_last = i == c->settled.count;
        const rk_range gap = is_last ? left : rk_overlap(left, rk_below(c->settled.range[i].first));
        sqlite3_stmt *const rows = rk_rows_among(c->store, gap);
        const bool has_row = rows && rk_step(&c->store->call, rows);

        sqlite3_reset(rows);
        if (has_row)
            return report_miss(c->store, gap);
        if (is_last || c->store->call.code != SQLITE_OK)
            break;
        left = rk_overlap(left, rk_above(c->settled.range[i].last));
    }
    return c->store->call.code == SQLITE_OK;
}

bool rk_index_check(rk_store *store) {
    if (!rk_store_load(store))
        return false;
    check c = {.store = store, .verifier = rk_verifier_new(&store->pager, &store->directory)};
    bool sound = c.verifier && rk_store_read_pending(store, RK_ALL_ROWIDS, SIZE_MAX, &c.settled);

    for (size_t i = store->directory.count; sound && i-- > 0;)
        sound = check_part(&c, i);
    if (c.verifier && c.verifier->would_miss)
        report_miss(store, c.verifier->missed);
    sound = sound && check_gaps(&c);

    rk_verifier_free(c.verifier);
    rk_ranges_free(store->pager.host, &c.settled);
    rk_ranges_free(store->pager.host, &c.covered);
    return sound;
}
