/* From what a row needs to the rowids at which the index has it. */
#ifndef RK_CORE_PROPOSE_H
#define RK_CORE_PROPOSE_H

#include "core/index/directory.h"
#include "core/index/needs.h"

/* Rowids are proposed in batches, so that a search for a few rows need not find them all. */
typedef struct {
    rk_range rowids;
    bool descending;
    size_t enough; /* ranges, after which the batch may end */
} rk_batch;

/* Sets `proposed` to sorted ranges that cover every indexed row of the batch that meets the needs.
 * May first shorten the batch at its far end, but never to nothing. */
bool rk_propose(rk_pager *pager, const rk_directory *directory, const rk_needs *needs,
                rk_batch *batch, rk_ranges *proposed);

#endif
