/* Reading the watched table. */
#ifndef RK_SQL_ROWS_H
#define RK_SQL_ROWS_H

#include "core/index/cutter.h"
#include "sql/tables/index/store.h"

/* Prepares a statement for the rows whose rowids are in a range, to be bound by rk_bind_range. It
 * gives the rowid and then each indexed column; but NULL for a column whose character in `used` is
 * '0'. `used` may be NULL. */
bool rk_prepare_rows(rk_store *store, sqlite3_stmt **rows, const char *used, bool descending);

/* The store's own statement for all columns, bound to `rowids`, or NULL. The caller resets it. */
sqlite3_stmt *rk_rows_among(rk_store *store, rk_range rowids);

/* About how long the indexed values of the row at hand are. */
uint64_t rk_row_bytes(const rk_store *store, sqlite3_stmt *row);

/* Gives those values to a cutter, and ends the row. */
bool rk_cut_row(rk_store *store, sqlite3_stmt *row, rk_cutter *cutter);

bool rk_count_rows(rk_store *store, rk_range rowids, int64_t *count);

#endif
