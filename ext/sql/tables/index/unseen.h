/* Rows that were inserted without being listed as pending.
 *
 * A rowid that SQLite chooses is known only to AFTER triggers, and one of the user's may end the
 * statement before ours has run. So the triggers count the inserts that began and were not seen to
 * end. Such a row was the table's last when it came, and any row above it is pending or unseen too.
 * With a count of n, they are therefore among the last n rows that are not pending. */
#ifndef RK_SQL_UNSEEN_H
#define RK_SQL_UNSEEN_H

#include "sql/tables/index/store.h"

/* Adds a range that holds those that the tail does not. */
bool rk_read_unseen(rk_store *store, rk_range among, rk_ranges *out);

/* About what it takes to read them. */
rk_totals rk_weigh_unseen(const rk_store *store);

/* Makes them pending, and the count 0. */
bool rk_list_unseen(rk_store *store);

#endif
