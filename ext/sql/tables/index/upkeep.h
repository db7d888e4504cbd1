/* Keeping an index in step with its table. A search is right whether or not any of this has run. */
#ifndef RK_SQL_UPKEEP_H
#define RK_SQL_UPKEEP_H

#include "sql/tables/index/store.h"

/* Starts afresh, and indexes every row. */
bool rk_index_build(rk_store *store);

/* The same, with new triggers. */
bool rk_index_rebuild(rk_store *store);

/* Leaves nothing pending. */
bool rk_index_update(rk_store *store);

/* Does what has come due, which is mostly nothing. The work is in proportion to what has been
 * written since the last time, plus a part or two. */
bool rk_index_keep_up(rk_store *store);

/* Fails with SQLITE_CORRUPT_VTAB if the index would miss a row. */
bool rk_index_check(rk_store *store);

#endif
