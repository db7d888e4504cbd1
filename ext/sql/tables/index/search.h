/* What the arguments of a plan ask for. */
#ifndef RK_SQL_SEARCH_H
#define RK_SQL_SEARCH_H

#include "sql/tables/index/store.h"
#include "sql/tables/index/term.h"

/* Zero it, and set the host of its needs. It serves one search after another. */
typedef struct {
    rk_range rowids; /* empty if no row can match */
    rk_needs needs;
    sqlite3_value *options; /* a copy, or NULL */
    rk_term *terms;
    size_t term_count, term_capacity;
} rk_index_search;

void rk_index_search_free(rk_index_search *search);

/* Reads the arguments of the store's call, by the part of a plan that is about them. */
bool rk_index_search_read(rk_index_search *search, rk_store *store, const char *plan);

/* Lets go of the arguments. */
void rk_index_search_release(rk_index_search *search);

#endif
