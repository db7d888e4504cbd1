/* The two ways to read rows: sifting, and a step for each. */
#include "sql/tables/index/reader.h"

#include "rabinkarp.h"
#include "sql/tables/index/index.h"
#include "sql/tables/index/rows.h"
#include "sql/tables/tables.h"

/* After a second load the function may be of another version than the index. */
#define READER_POINTER "rk_reader " RABINKARP_VERSION

enum {
    /* To queue a longer row takes more time than a step. */
    LONGEST_SIFTED_ROW = 4096,
    /* These make a step's cost slight, and keep the queue in the first-level cache. */
    LONGEST_LEAD = 127,
    FULL_QUEUE = 8192,
};

enum { READER, ROWID, FIRST_VALUE }; /* the function's arguments */

static size_t width_of(const rk_reader *reader) {
    return reader->store->watch.column_count;
}

static void free_copies(rk_reader *reader) {
    for (size_t i = 0; reader->copies && i < width_of(reader); i++) {
        sqlite3_value_free(reader->copies[i]);
        reader->copies[i] = NULL;
    }
}

void rk_reader_stop(rk_reader *reader) {
    sqlite3_reset(reader->rows);
    reader->is_reading = false;
    free_copies(reader);
    rk_queue_clear(&reader->queue);
    if (reader->queue.capacity > 4 * (size_t)FULL_QUEUE) {
        sqlite3_free(reader->queue.bytes);
        reader->queue = (rk_queue){0};
    }
}

void rk_reader_free(rk_reader *reader) {
    sqlite3_finalize(reader->rows);
    sqlite3_free(reader->plan);
    sqlite3_free(reader->queue.bytes);
    sqlite3_free(reader->fields);
    sqlite3_free(reader->copies);
}

static inline bool read_field(rk_call *call, sqlite3_value *value, rk_field *field) {
    *field = (rk_field){value, sqlite3_value_type(value), {(const uint8_t *)"", 0}};
    return field->type == SQLITE_NULL || rk_value_bytes(call, value, field->type, &field->bytes);
}

static inline bool meets_terms(rk_reader *reader) {
    const rk_index_search *const search = reader->search;
    for (size_t i = 0; i < search->term_count; i++) {
        if (!rk_term_holds(&search->terms[i], &reader->store->call, reader->fields))
            return false;
    }
    return true;
}

/* Whether the row is in the range. The reading ends with its last rowid, since to look at the next
 * row often takes another page. */
static bool arrive_at(rk_reader *reader, int64_t rowid) {
    const rk_range range = reader->range;
    if (reader->descending ? rowid <= range.first : rowid >= range.last)
        reader->is_reading = false;
    return rowid >= range.first && rowid <= range.last;
}

static bool step(rk_reader *reader) {
    const bool has_row = rk_step(&reader->store->call, reader->rows);
    reader->is_reading &= has_row;
    return has_row;
}

/* Whether the step should end. */
static bool sift(rk_reader *reader, sqlite3_value **argv) {
    rk_store *const store = reader->store;
    const int64_t rowid = sqlite3_value_int64(argv[ROWID]);

    if (!arrive_at(reader, rowid))
        return true;
    for (size_t i = 0; i < width_of(reader); i++) {
        if (!read_field(&store->call, argv[FIRST_VALUE + i], &reader->fields[i]))
            return true;
    }
    if (meets_terms(reader))
        rk_queue_add(store->pager.host, &reader->queue, rowid, reader->fields, reader->plan + 1);
    return !reader->is_reading || !rk_store_is_well(store) ||
           (reader->queue.len > 0 && (reader->lead_left-- == 0 || reader->queue.len >= FULL_QUEUE));
}

/* NULL for the call that starts a run, and for a user's. */
RK_APART rk_reader *unwrap_reader(sqlite3_context *context, int argc, sqlite3_value **argv) {
    rk_reader *const reader = argc > 0 ? sqlite3_value_pointer(argv[READER], READER_POINTER) : NULL;

    if (!reader) {
        rk_call call = rk_scalar_call("rk_index", context, argc, argv);
        rk_fail(&call, "it is no function; write CREATE VIRTUAL TABLE name USING rk_index(...)");
        return NULL;
    }
    reader->was_called = true;
    if (sqlite3_value_type(argv[ROWID]) == SQLITE_NULL)
        return NULL;
    sqlite3_set_auxdata(context, READER, reader, NULL);
    return reader;
}

/* To unwrap the pointer compares strings, which would add a thirtieth to each row. */
void rk_sql_index(sqlite3_context *context, int argc, sqlite3_value **argv) {
    rk_reader *reader = sqlite3_get_auxdata(context, READER);
    if (!reader)
        reader = unwrap_reader(context, argc, argv);
    if (reader && sift(reader, argv))
        sqlite3_result_int(context, 1);
}

/* The lead starts at nothing, so that a search for one row reads no other. */
static bool fill_queue(rk_reader *reader) {
    rk_call *const call = &reader->store->call;

    rk_queue_clear(&reader->queue);
    if (!reader->is_reading)
        return false;
    reader->lead_left = reader->lead;
    step(reader);
    if (!rk_store_is_well(reader->store))
        return false;
    if (!reader->was_called)
        return rk_fail(call, "the SQL function rk_index, which a search needs, has been redefined "
                             "or is not authorized");
    if (rk_queue_is_empty(&reader->queue))
        return false;
    reader->lead = rk_min(2 * reader->lead + 1, LONGEST_LEAD);
    reader->changes = sqlite3_total_changes(call->connection->db);
    return true;
}

/* A write to the database may have outdated the queue, and those rows are then read again. */
static bool next_by_sifting(rk_reader *reader) {
    if (!rk_queue_is_empty(&reader->queue) &&
        sqlite3_total_changes(reader->store->call.connection->db) != reader->changes) {
        rk_queue_clear(&reader->queue);
        rk_reader_enter(reader,
                        rk_overlap(reader->range, reader->descending ? rk_below(reader->rowid)
                                                                     : rk_above(reader->rowid)));
        reader->lead = 0;
    }
    if (rk_queue_is_empty(&reader->queue) && !fill_queue(reader))
        return false;
    reader->rowid = rk_queue_take(&reader->queue, reader->fields, reader->plan + 1);
    return true;
}

/* To read UTF-16 as UTF-8 converts it in place, and loses a lone surrogate. */
static bool read_fields(rk_reader *reader) {
    rk_store *const store = reader->store;

    if (store->is_utf16)
        free_copies(reader);
    for (size_t i = 0; i < width_of(reader); i++) {
        sqlite3_value *const value = sqlite3_column_value(reader->rows, (int)i + 1);
        if (reader->search->term_count > 0) {
            if (store->is_utf16 && !(reader->copies[i] = sqlite3_value_dup(value)))
                return rk_fail_with_code(&store->call, SQLITE_NOMEM);
            if (!read_field(&store->call, store->is_utf16 ? reader->copies[i] : value,
                            &reader->fields[i]))
                return false;
        }
        reader->fields[i].value = value;
    }
    return true;
}

static bool next_by_stepping(rk_reader *reader) {
    while (reader->is_reading && rk_store_is_well(reader->store) && step(reader)) {
        reader->rowid = sqlite3_column_int64(reader->rows, 0);
        if (arrive_at(reader, reader->rowid) && read_fields(reader) && meets_terms(reader))
            return true;
    }
    return false;
}

bool rk_reader_next(rk_reader *reader) {
    return reader->sifts ? next_by_sifting(reader) : next_by_stepping(reader);
}

void rk_reader_enter(rk_reader *reader, rk_range rowids) {
    reader->range = rowids;
    reader->is_reading = true;
    reader->was_called = false;
    sqlite3_reset(reader->rows);
    rk_bind_range(reader->rows, rowids);
}

/* A look-up by rowid reads one row, and UTF-16 must be given back as it was stored. */
static bool is_worth_sifting(const rk_store *store, const char *plan) {
    const int most_arguments =
        sqlite3_limit(store->call.connection->db, SQLITE_LIMIT_FUNCTION_ARG, -1);
    const rk_totals all = rk_directory_totals(&store->directory);

    return !store->is_utf16 && !strchr(plan, RK_PLAN_ROWID) &&
           FIRST_VALUE + (int)store->watch.column_count <= most_arguments &&
           all.bytes <= all.rows * LONGEST_SIFTED_ROW;
}

static bool make_fields(rk_reader *reader) {
    rk_host *const host = reader->store->pager.host;
    if (!reader->fields)
        reader->fields = rk_allocate(host, width_of(reader), sizeof *reader->fields);
    if (!reader->copies)
        reader->copies = rk_allocate_zeroed(host, width_of(reader), sizeof(sqlite3_value *));
    return reader->fields && reader->copies;
}

bool rk_reader_start(rk_reader *reader, const char *plan) {
    rk_store *const store = reader->store;
    const size_t len = 1 + width_of(reader);
    const bool sifts = is_worth_sifting(store, plan);

    reader->lead = 0;
    reader->descending = plan[0] == RK_DESCENDING;
    if (reader->rows && reader->generation == store->generation && reader->sifts == sifts &&
        memcmp(reader->plan, plan, len) == 0)
        return true;
    rk_finalize(&reader->rows);
    sqlite3_free(reader->plan);
    reader->plan = sqlite3_mprintf("%.*s", (int)len, plan);
    reader->generation = store->generation;
    reader->sifts = sifts;
    if (!reader->plan)
        return rk_fail_with_code(&store->call, SQLITE_NOMEM);
    if (!make_fields(reader) || !(sifts ? rk_prepare_sifting : rk_prepare_rows)(
                                    store, &reader->rows, plan + 1, reader->descending))
        return false;
    if (sifts)
        sqlite3_bind_pointer(reader->rows, 3, reader, READER_POINTER, NULL);
    return true;
}
