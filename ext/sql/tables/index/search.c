/* From the arguments of xFilter to terms, needs and bounds. SQLite checks LIKE, GLOB and the bounds
 * itself, so here they only have to lose no row. */
#include "sql/tables/index/search.h"

#include "sql/glue/options.h"
#include "sql/tables/index/index.h"

void rk_index_search_release(rk_index_search *search) {
    for (size_t i = 0; i < search->term_capacity; i++)
        rk_term_release(&search->terms[i]);
    sqlite3_value_free(search->options);
    search->options = NULL;
    search->term_count = 0;
}

static void free_terms(rk_index_search *search) {
    for (size_t i = 0; i < search->term_capacity; i++)
        rk_term_free(&search->terms[i]);
    sqlite3_free(search->terms);
    search->term_capacity = 0;
}

void rk_index_search_free(rk_index_search *search) {
    free_terms(search);
    sqlite3_value_free(search->options);
    rk_needs_free(&search->needs);
}

static bool make_terms(rk_index_search *search, const char *plan) {
    size_t count = 0;
    for (; *plan; plan++)
        count += *plan == RK_PLAN_MATCH;
    if (count <= search->term_capacity)
        return true;

    free_terms(search);
    search->terms = rk_allocate(search->needs.host, count, sizeof *search->terms);
    for (; search->terms && search->term_capacity < count; search->term_capacity++)
        rk_term_init(&search->terms[search->term_capacity], search->needs.host);
    return search->terms;
}

/* The rowids that may equal a value. Text that is no number equals none, whatever this says. */
static rk_range rowids_near(sqlite3_value *value) {
    if (sqlite3_value_type(value) == SQLITE_INTEGER)
        return (rk_range){sqlite3_value_int64(value), sqlite3_value_int64(value)};
    const double number = sqlite3_value_double(value);
    return number > -0x1p52 && number < 0x1p52
               ? (rk_range){(int64_t)number - 1, (int64_t)number + 1}
               : RK_ALL_ROWIDS;
}

static rk_range rowids_within(char kind, sqlite3_value *bound) {
    const int type = sqlite3_value_type(bound);
    const rk_range near = rowids_near(bound);

    if (kind != RK_PLAN_UP_TO)
        return (rk_range){near.first, kind == RK_PLAN_FROM ? INT64_MAX : near.last};
    /* Every rowid is below a BLOB, and below text that is no number, which reads as one here. */
    return (rk_range){INT64_MIN,
                      type == SQLITE_TEXT || type == SQLITE_BLOB ? INT64_MAX : near.last};
}

static bool read_wildcards(rk_index_search *search, rk_store *store, int index, char kind) {
    rk_bytes pattern;
    if (rk_is_blob(&store->call, index))
        return true;
    if (!rk_read_bytes(&store->call, index, &pattern))
        return false;
    pattern.len = strlen((const char *)pattern.data); /* SQLite stops at a NUL */
    return rk_need_wildcard_pattern(&search->needs, pattern,
                                    kind == RK_PLAN_LIKE ? RK_LIKE : RK_GLOB, store->is_utf16);
}

static bool read_match(rk_index_search *search, rk_store *store, int index, size_t column,
                       unsigned options) {
    const size_t columns = store->watch.column_count;
    rk_term *const term = &search->terms[search->term_count++];

    term->first_column = column < columns ? column : 0;
    term->column_count = column < columns ? 1 : columns;
    return rk_term_read(term, &store->call, index, options) &&
           rk_term_add_needs(term, &search->needs);
}

static bool read_options(rk_index_search *search, rk_call *call, int index, unsigned *options) {
    search->options = sqlite3_value_dup(call->arguments[index]);
    return search->options ? rk_read_options(call, index, RK_SEARCH_OPTIONS | RK_ALL, options)
                           : rk_fail_with_code(call, SQLITE_NOMEM);
}

bool rk_index_search_read(rk_index_search *search, rk_store *store, const char *plan) {
    rk_call *const call = &store->call;
    unsigned options = 0;

    sqlite3_value_free(search->options);
    search->options = NULL;
    search->term_count = 0;
    rk_needs_clear(&search->needs);
    search->rowids = rk_any_null(call, 0) ? RK_NO_ROWIDS : RK_ALL_ROWIDS;

    bool done = make_terms(search, plan);
    for (int i = 0; done && i < call->count && !rk_is_empty(search->rowids); i++) {
        const char kind = plan[1];
        size_t column = 0;
        for (plan += 2; *plan > ' '; plan++)
            column = 10 * column + (size_t)(*plan - '0');

        if (kind == RK_PLAN_OPTIONS)
            done = read_options(search, call, i, &options);
        else if (kind == RK_PLAN_MATCH)
            done = read_match(search, store, i, column, options);
        else if (kind == RK_PLAN_LIKE || kind == RK_PLAN_GLOB)
            done = read_wildcards(search, store, i, kind);
        else
            search->rowids = rk_overlap(search->rowids, rowids_within(kind, call->arguments[i]));
    }
    return done;
}
