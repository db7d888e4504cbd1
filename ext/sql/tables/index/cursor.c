/* A search reads the rows that the index proposes, and those that are not indexed yet, and confirms
 * each. It asks for them in batches. Between two it keeps nothing of the index, only the rowids
 * that are left, so whatever is written meanwhile can neither hide nor repeat another row. */
#include "core/index/propose.h"
#include "sql/tables/index/index.h"
#include "sql/tables/index/rows.h"
#include "sql/tables/index/search.h"

enum {
    /* In ranges. Each batch reads the lists again, so they grow fast. */
    FIRST_BATCH = 1 << 10,
    BATCH_GROWTH = 8,
    LARGEST_BATCH = 1 << 19,

    FEW_ROWIDS = 8, /* are read sooner than looked up */
};

typedef struct {
    sqlite3_vtab_cursor base;
    rk_index_search search; /* its rowids are those beyond the batch */
    bool descending, at_row;

    rk_ranges batch;
    size_t ranges_read, enough;

    sqlite3_stmt *rows;
    char *rows_plan; /* the start of the plan that it was prepared for */
    uint64_t rows_generation;
    bool in_range;
    uint64_t steps_left; /* after the next, if every rowid of the range has a row */
    rk_field *fields;
    sqlite3_value **copies; /* of the fields that would not survive being read as UTF-8 */
} cursor;

static rk_index *index_of(const cursor *c) {
    return (rk_index *)c->base.pVtab;
}

static size_t columns_of(const cursor *c) {
    return index_of(c)->store.watch.column_count;
}

static void free_copies(cursor *c) {
    for (size_t i = 0; c->copies && i < columns_of(c); i++) {
        sqlite3_value_free(c->copies[i]);
        c->copies[i] = NULL;
    }
}

void rk_index_free_cursor(sqlite3_vtab_cursor *base) {
    cursor *const c = (cursor *)base;
    if (!c)
        return;
    rk_index_search_free(&c->search);
    sqlite3_finalize(c->rows);
    sqlite3_free(c->rows_plan);
    sqlite3_free(c->fields);
    sqlite3_free(c->copies);
    sqlite3_free(c);
}

int rk_index_open(sqlite3_vtab *table, sqlite3_vtab_cursor **opened) {
    rk_index *const index = (rk_index *)table;
    const size_t columns = index->store.watch.column_count;

    *opened = index->spare_cursor;
    index->spare_cursor = NULL;
    if (*opened)
        return SQLITE_OK;
    cursor *const c = sqlite3_malloc64(sizeof *c);
    if (!c)
        return SQLITE_NOMEM;
    *c = (cursor){.base.pVtab = table,
                  .search.needs.host = index->store.pager.host,
                  .fields = sqlite3_malloc64(columns * sizeof *c->fields),
                  .copies = sqlite3_malloc64(columns * sizeof(sqlite3_value *))};
    if (!c->fields || !c->copies) {
        rk_index_free_cursor(&c->base);
        return SQLITE_NOMEM;
    }
    memset(c->copies, 0, columns * sizeof(sqlite3_value *));
    *opened = &c->base;
    return SQLITE_OK;
}

/* The last cursor is kept, because preparing its statement takes as long as a whole search. */
int rk_index_close(sqlite3_vtab_cursor *base) {
    cursor *const c = (cursor *)base;
    rk_index *const index = index_of(c);

    sqlite3_reset(c->rows);
    free_copies(c);
    rk_index_search_release(&c->search);
    rk_ranges_free(index->store.pager.host, &c->batch);
    c->batch = (rk_ranges){0};
    rk_index_free_cursor(index->spare_cursor);
    index->spare_cursor = base;
    return SQLITE_OK;
}

static bool is_worth_looking_up(const rk_index_search *search) {
    return search->needs.count > 0 &&
           (uint64_t)search->rowids.last - (uint64_t)search->rowids.first >= FEW_ROWIDS;
}

/* The store has just been loaded. */
static bool fetch_batch(cursor *c) {
    rk_store *const store = &index_of(c)->store;
    rk_host *const host = store->pager.host;
    const rk_directory *const directory = &store->directory;
    rk_batch batch = {c->search.rowids, c->descending, c->enough};

    c->batch.count = c->ranges_read = 0;
    c->enough = rk_min(c->enough * BATCH_GROWTH, LARGEST_BATCH);
    if (!is_worth_looking_up(&c->search)) {
        c->search.rowids = RK_NO_ROWIDS;
        return rk_ranges_add(host, &c->batch, batch.rowids);
    }
    if (!rk_propose(&store->pager, directory, &c->search.needs, &batch, &c->batch))
        return false;
    c->search.rowids = rk_overlap(c->search.rowids, c->descending ? rk_below(batch.rowids.first)
                                                                  : rk_above(batch.rowids.last));
    return rk_store_read_pending(store, rk_overlap(batch.rowids, rk_directory_span(directory)),
                                 SIZE_MAX, &c->batch) &&
           rk_ranges_add(host, &c->batch, rk_overlap(batch.rowids, rk_directory_tail(directory))) &&
           rk_ranges_sort(host, &c->batch);
}

static bool enter_next_range(cursor *c) {
    while (c->ranges_read == c->batch.count) {
        if (rk_is_empty(c->search.rowids) || !rk_store_load(&index_of(c)->store) || !fetch_batch(c))
            return false;
    }
    const size_t done = c->ranges_read++;
    const rk_range range = c->batch.range[c->descending ? c->batch.count - 1 - done : done];
    c->steps_left = (uint64_t)range.last - (uint64_t)range.first;
    sqlite3_reset(c->rows);
    rk_bind_range(c->rows, range);
    return true;
}

/* To read UTF-16 as UTF-8 converts it in place, and loses a lone surrogate. */
static bool read_fields(cursor *c, rk_store *store) {
    if (store->is_utf16)
        free_copies(c);
    for (size_t i = 0; i < store->watch.column_count; i++) {
        rk_field *const field = &c->fields[i];
        sqlite3_value *value = field->value = sqlite3_column_value(c->rows, (int)i + 1);

        field->type = sqlite3_value_type(value);
        if (store->is_utf16 && !(value = c->copies[i] = sqlite3_value_dup(value)))
            return rk_fail_with_code(&store->call, SQLITE_NOMEM);
        if (field->type != SQLITE_NULL &&
            !rk_value_bytes(&store->call, value, field->type, &field->bytes))
            return false;
    }
    return true;
}

static bool row_matches(cursor *c, rk_store *store) {
    bool matches = c->search.term_count == 0 || read_fields(c, store);
    for (size_t i = 0; matches && i < c->search.term_count; i++)
        matches = rk_term_holds(&c->search.terms[i], &store->call, c->fields);
    return matches;
}

/* To find the end of a range SQLite looks at the next row, which is often on another page. */
static void find_row(cursor *c) {
    rk_store *const store = &index_of(c)->store;

    c->at_row = false;
    while (!c->at_row && store->call.code == SQLITE_OK && store->pager.host->status == RK_OK &&
           (c->in_range || enter_next_range(c))) {
        const bool has_row = rk_step(&store->call, c->rows);
        c->in_range = has_row && c->steps_left-- > 0;
        c->at_row = has_row && row_matches(c, store);
    }
}

static bool prepare_rows(cursor *c, const char *plan) {
    rk_store *const store = &index_of(c)->store;
    const size_t len = 1 + columns_of(c);

    if (!c->rows_plan || c->rows_generation != store->generation ||
        memcmp(c->rows_plan, plan, len) != 0) {
        rk_finalize(&c->rows);
        sqlite3_free(c->rows_plan);
        c->rows_plan = sqlite3_mprintf("%.*s", (int)len, plan);
        c->rows_generation = store->generation;
    }
    return c->rows_plan ? rk_prepare_rows(store, &c->rows, plan + 1, c->descending)
                        : rk_fail_with_code(&store->call, SQLITE_NOMEM);
}

/* SQLite sets aside the rows for INSERT INTO t SELECT ... only if it sees that they come from t, or
 * t has triggers. Without ours, a search would go on through the rows that it has given. */
static bool stop_at_present_end(cursor *c, rk_store *store) {
    rk_range present = RK_ALL_ROWIDS;
    const bool known = store->watch.intact || rk_store_last_rowid(store, &present.last);
    c->search.rowids = rk_overlap(c->search.rowids, present);
    return known;
}

static bool start(cursor *c, const char *plan) {
    rk_index *const index = index_of(c);

    if (!rk_store_load(&index->store) ||
        !rk_index_search_read(&c->search, &index->store, plan + 1 + columns_of(c)))
        return false;
    index->known_rows = rk_directory_totals(&index->store.directory).rows;
    index->was_searched = true;
    c->descending = plan[0] == RK_DESCENDING;
    c->enough = FIRST_BATCH;
    return stop_at_present_end(c, &index->store) && prepare_rows(c, plan) && fetch_batch(c);
}

int rk_index_filter(sqlite3_vtab_cursor *base, int number, const char *plan, int argc,
                    sqlite3_value **argv) {
    cursor *const c = (cursor *)base;
    rk_index *const index = index_of(c);
    char **const status = argc == 1 ? sqlite3_value_pointer(argv[0], RK_STATUS_REQUEST) : NULL;
    (void)number;

    sqlite3_reset(c->rows);
    c->at_row = c->in_range = false;
    if (!rk_index_enter(index))
        return SQLITE_CORRUPT_VTAB;
    index->store.call.arguments = argv;
    index->store.call.count = argc;
    if (status)
        rk_index_describe(index, status);
    else if (start(c, plan))
        find_row(c);
    return rk_index_leave(index);
}

int rk_index_next(sqlite3_vtab_cursor *base) {
    cursor *const c = (cursor *)base;
    if (!rk_index_enter(index_of(c)))
        return SQLITE_CORRUPT_VTAB;
    find_row(c);
    return rk_index_leave(index_of(c));
}

int rk_index_eof(sqlite3_vtab_cursor *base) {
    return !((const cursor *)base)->at_row;
}

/* A hidden column gives its argument back, since SQLite may compare the two. If it has kept the
 * pattern to itself, a NULL would pass for "no match". */
static void give_pattern(const cursor *c, sqlite3_context *context) {
    const rk_store *const store = &index_of(c)->store;

    for (size_t i = 0; i < c->search.term_count; i++) {
        if (c->search.terms[i].column_count == columns_of(c)) {
            sqlite3_result_value(context, c->search.terms[i].argument);
            return;
        }
    }
    rk_call call = {.function = store->call.function, .context = context};
    if (!sqlite3_vtab_nochange(context))
        rk_fail(&call,
                "SQLite did not hand %s its pattern; put %s(pattern) in a subquery of its own",
                store->watch.name, store->watch.name);
}

int rk_index_column(sqlite3_vtab_cursor *base, sqlite3_context *context, int column) {
    const cursor *const c = (const cursor *)base;

    if ((size_t)column < columns_of(c))
        sqlite3_result_value(context, c->search.term_count > 0
                                          ? c->fields[column].value
                                          : sqlite3_column_value(c->rows, column + 1));
    else if ((size_t)column == columns_of(c))
        give_pattern(c, context);
    else if (c->search.options)
        sqlite3_result_value(context, c->search.options);
    return SQLITE_OK;
}

int rk_index_rowid(sqlite3_vtab_cursor *base, sqlite3_int64 *rowid) {
    *rowid = sqlite3_column_int64(((const cursor *)base)->rows, 0);
    return SQLITE_OK;
}
