/* Everything here reads rows from the table and indexes them as new parts: pending rows, the rows
 * of small parts that are merged, and in a *sweep* all rows from the first to the last, a few parts
 * at a time, to be rid of what has been deleted or rewritten.
 *
 * Each step writes its pages, then saves the directory, and only then erases what it has replaced.
 * So the index is sound after an error even if SQLite rolls nothing back. */
#include "sql/tables/index/upkeep.h"

#include "core/index/builder.h"
#include "sql/tables/index/rows.h"

enum {
    /* Every search reads the pending rows, so they are indexed once that costs as much as a search
     * for a rare pattern. A row in the tail costs little beyond its bytes; any other, a page. */
    DUE_BYTES = 1 << 16,
    TAIL_ROW_BYTES = 64,
    SCATTERED_ROW_BYTES = 4096,
    PENDING_RANGES = 1 << 16, /* that are held in memory at once */

    /* Four parts of a size class make one of the next, so a row is indexed a few times over. */
    MERGED_PARTS = 4,
    SMALLEST_CLASS_BYTES = 4096,
    ROW_BYTES = 8, /* what a row weighs in a part, however short it is */

    /* A sweep starts when one byte in four is garbage. It then indexes four bytes for each that is
     * written, and so ends before as much garbage has come again. */
    SWEEP_RATIO = 4,
    UNCOUNTED_ROWS = 256,

    /* Binding copies its parts once. For a few it pays only if no more are about to come. */
    BOUND_WHEN_DONE = 3,
    BOUND_ON_THE_WAY = 16,
};

typedef struct {
    rk_store *store;
    rk_host *host;
    rk_directory *directory;
    rk_builder *builder;
    rk_ranges rowids; /* to be indexed */
    rk_ranges unused; /* the keys of pages that go with the next save */
} upkeep;

static uint64_t weight_of(uint64_t rows, uint64_t bytes) {
    return bytes + rows * ROW_BYTES;
}

static bool index_row(upkeep *u, sqlite3_stmt *row, bool follows) {
    if (!u->builder)
        u->builder = rk_builder_new(&u->store->pager, u->directory, u->store->part_size);
    return u->builder &&
           rk_builder_start_row(u->builder, sqlite3_column_int64(row, 0),
                                rk_row_bytes(u->store, row), follows) &&
           rk_cut_row(u->store, row, &u->builder->cutter);
}

/* Indexes the rows among `*rowids`. If it stops early, at the end of a part and after `enough`
 * bytes, it leaves in `*rowids` those that it has done. */
static bool index_rows(upkeep *u, rk_range *rowids, uint64_t enough) {
    sqlite3_stmt *const rows = rk_rows_among(u->store, *rowids);
    const size_t parts_before = u->directory->count;
    bool done = rows;

    for (uint64_t bytes = 0; done && rk_step(&u->store->call, rows);) {
        done = index_row(u, rows, bytes > 0);
        bytes += done ? weight_of(1, u->builder->row_bytes) : 0;
        if (done && bytes >= enough &&
            (rk_builder_is_full(u->builder) ||
             (u->builder->part.first_piece > 0 && u->directory->count > parts_before))) {
            rowids->last = u->builder->rowid;
            break;
        }
    }
    sqlite3_reset(rows);
    return done && u->store->call.code == SQLITE_OK;
}

static bool index_listed_rows(upkeep *u) {
    for (size_t i = 0; i < u->rowids.count; i++) {
        if (!index_rows(u, &u->rowids.range[i], UINT64_MAX))
            return false;
    }
    return true;
}

static bool finish_part(upkeep *u) {
    return !u->builder || rk_builder_finish(u->builder);
}

static bool save(upkeep *u) {
    if (!finish_part(u) || !rk_store_save(u->store))
        return false;
    for (; u->unused.count > 0; u->unused.count--) {
        if (!u->store->pager.erase(&u->store->pager, u->unused.range[u->unused.count - 1]))
            return false;
    }
    return true;
}

/* Indexes the pending rows before the tail, and if asked all of the tail. */
static bool catch_up(upkeep *u, bool with_tail) {
    rk_range tail = rk_directory_tail(u->directory);
    const rk_range head = rk_directory_span(u->directory);

    for (rk_range left = head; !rk_is_empty(left);) {
        u->rowids.count = 0;
        if (!rk_store_read_pending(u->store, left, PENDING_RANGES, &u->rowids) ||
            !index_listed_rows(u))
            return false;
        if (u->rowids.count < PENDING_RANGES)
            break;
        left = rk_overlap(left, rk_above(u->rowids.range[PENDING_RANGES - 1].last));
    }
    return (!with_tail || index_rows(u, &tail, UINT64_MAX)) && save(u) &&
           rk_store_erase_pending(u->store, with_tail ? RK_ALL_ROWIDS : head);
}

enum { NO_CLASS = 32 };

static size_t size_class(const rk_directory *directory, size_t index) {
    const rk_part *const part = &directory->parts[index];
    if (part->flags & RK_PART_FULL || rk_segment_around(directory, index).count > 1)
        return NO_CLASS;
    return rk_highest_bit(weight_of(part->rows, part->bytes) / SMALLEST_CLASS_BYTES | 1) / 2;
}

/* The least size class that has enough parts to merge, or NO_CLASS. */
static size_t crowded_class(const rk_directory *directory) {
    size_t counts[NO_CLASS + 1] = {0}, crowded = 0;
    for (size_t i = 0; i < directory->count; i++)
        counts[size_class(directory, i)]++;
    while (crowded < NO_CLASS && counts[crowded] < MERGED_PARTS)
        crowded++;
    return crowded;
}

/* Replaces the parts of this class and below. */
static bool merge(upkeep *u, size_t class) {
    rk_map_reader map = {.pager = &u->store->pager};
    bool done = true;

    u->rowids.count = 0;
    for (size_t i = u->directory->count; done && i-- > 0;) {
        rk_part *const part = &u->directory->parts[i];
        done = size_class(u->directory, i) > class ||
               (rk_map_read(&map, part, (rk_range){0, part->cells - 1}, &u->rowids) &&
                rk_directory_remove(u->host, u->directory, (rk_parts){part, 1}, &u->unused));
    }
    rk_map_reader_free(&map);
    return done && rk_ranges_sort(u->host, &u->rowids) && index_listed_rows(u) && save(u);
}

static bool can_be_bound(const rk_directory *directory, size_t index) {
    const rk_part *const part = &directory->parts[index];
    return part->flags & RK_PART_FULL && part->id > directory->last_old_id &&
           rk_segment_around(directory, index).count == 1;
}

static bool tidy(upkeep *u, size_t least_bound) {
    rk_directory *const directory = u->directory;

    for (size_t class; (class = crowded_class(directory)) != NO_CLASS;) {
        if (!merge(u, class))
            return false;
    }
    for (size_t first = 0, count; first < directory->count; first += rk_max(count, 1)) {
        for (count = 0; count < RK_MAX_SLOTS && first + count < directory->count &&
                        can_be_bound(directory, first + count);)
            count++;
        const rk_parts parts = {directory->parts + first, count};
        if (count >= least_bound &&
            !(rk_segment_bind(&u->store->pager, directory, parts) && save(u)))
            return false;
    }
    return true;
}

static bool is_swept(const rk_directory *directory, rk_parts segment, int64_t last_rowid) {
    for (size_t i = 0; i < segment.count; i++) {
        if (segment.parts[i].id > directory->last_old_id ||
            segment.parts[i].rowids.last > last_rowid)
            return false;
    }
    return true;
}

static bool start_sweep(upkeep *u) {
    u->directory->garbage = 0;
    u->directory->unswept = INT64_MIN;
    return rk_directory_new_id(&u->store->pager, u->directory, &u->directory->last_old_id);
}

static bool sweep(upkeep *u, uint64_t enough) {
    rk_directory *const directory = u->directory;
    rk_range swept = {directory->unswept, INT64_MAX};

    if (!index_rows(u, &swept, enough) || !finish_part(u))
        return false;
    for (size_t i = 0; i < directory->count;) {
        const rk_parts segment = rk_segment_around(directory, i);
        if (!is_swept(directory, segment, swept.last))
            i += segment.count;
        else if (!rk_directory_remove(u->host, directory, segment, &u->unused))
            return false;
    }
    directory->unswept = rk_above(swept.last).first;
    if (swept.last == INT64_MAX) {
        directory->last_old_id = 0;
        directory->counted_rows = rk_directory_totals(directory).rows;
    }
    return save(u) && rk_store_erase_pending(u->store, swept);
}

static bool index_all(upkeep *u) {
    return start_sweep(u) && sweep(u, UINT64_MAX) && tidy(u, BOUND_WHEN_DONE);
}

/* No trigger sees the rows that REPLACE deletes, so as the index grows the table's rows are counted
 * now and then. */
static bool count_garbage(upkeep *u, rk_totals changed) {
    rk_directory *const directory = u->directory;
    const rk_totals all = rk_directory_totals(directory);
    int64_t live = 0;

    directory->garbage += weight_of(changed.rows, changed.bytes);
    if (directory->last_old_id ||
        all.rows - all.rows / (SWEEP_RATIO + 1) <= directory->counted_rows + UNCOUNTED_ROWS)
        return true;
    if (!rk_count_rows(u->store, RK_ALL_ROWIDS, &live))
        return false;
    directory->counted_rows = all.rows;
    const uint64_t dead = all.rows > (uint64_t)live ? all.rows - (uint64_t)live : 0;
    const uint64_t garbage = dead * (weight_of(all.rows, all.bytes) / (all.rows | 1));
    directory->garbage = garbage > directory->garbage ? garbage : directory->garbage;
    return true;
}

/* Whether the sweep has only the tail left, which then needs no other care. */
static bool sweeps_tail(const rk_directory *directory) {
    return directory->last_old_id && directory->unswept >= rk_directory_tail(directory).first;
}

static bool keep_up(upkeep *u, bool thoroughly) {
    rk_store *const store = u->store;
    rk_directory *const directory = u->directory;
    rk_totals changed = {0}, appended = {0};

    if (store->is_stale && !(rk_store_clear(store) && start_sweep(u)))
        return false;
    if (!rk_store_weigh_pending(store, rk_directory_span(directory), &changed) ||
        !rk_store_weigh_pending(store, rk_directory_tail(directory), &appended))
        return false;
    const uint64_t written =
        weight_of(changed.rows + appended.rows, changed.bytes + appended.bytes);
    if (!thoroughly && !sweeps_tail(directory) &&
        written + changed.rows * SCATTERED_ROW_BYTES + appended.rows * TAIL_ROW_BYTES < DUE_BYTES)
        return true;

    /* An error may have left pages that the directory never came to know. */
    if (!store->pager.erase(&store->pager, rk_above(rk_keys_of(directory->last_id).last)) ||
        !count_garbage(u, changed))
        return false;
    const rk_totals all = rk_directory_totals(directory);
    const uint64_t weight = weight_of(all.rows, all.bytes);
    const bool starts = !directory->last_old_id && directory->garbage > weight / SWEEP_RATIO;

    /* A sweep that would end at once may as well free the old pages first. */
    if ((starts && written >= weight / SWEEP_RATIO) ||
        (thoroughly && (starts || directory->last_old_id)))
        return rk_store_clear(store) && index_all(u);
    return (!starts || start_sweep(u)) &&
           (!directory->last_old_id || sweep(u, written * SWEEP_RATIO)) &&
           catch_up(u, !sweeps_tail(directory)) &&
           tidy(u, thoroughly ? BOUND_WHEN_DONE : BOUND_ON_THE_WAY);
}

typedef enum { KEEP_UP, UPDATE, BUILD } task;

static bool perform(rk_store *store, task what) {
    upkeep u = {.store = store, .host = store->pager.host, .directory = &store->directory};
    const bool done = what == BUILD ? index_all(&u) : keep_up(&u, what == UPDATE);

    rk_builder_free(u.builder);
    rk_ranges_free(u.host, &u.rowids);
    rk_ranges_free(u.host, &u.unused);
    return done;
}

bool rk_index_build(rk_store *store) {
    return rk_store_reset(store) && perform(store, BUILD);
}

/* The triggers come after the reset, so that an error cannot leave them with the old parts. */
bool rk_index_rebuild(rk_store *store) {
    return rk_store_reset(store) && rk_watch_reinstall(&store->watch, &store->call) &&
           perform(store, BUILD);
}

bool rk_index_update(rk_store *store) {
    return rk_store_load(store) &&
           (store->watch.intact ? perform(store, UPDATE) : rk_index_rebuild(store));
}

bool rk_index_keep_up(rk_store *store) {
    return rk_store_load(store) && (!store->watch.intact || perform(store, KEEP_UP));
}
