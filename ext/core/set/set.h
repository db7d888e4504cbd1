/* A set of patterns. The options are not known until it is searched, so the structures for
 * searching are built then, once for each way of folding. No member may be added after that. */
#ifndef RK_CORE_SET_H
#define RK_CORE_SET_H

#include "core/set/index.h"

/* All zero is the empty set. */
typedef struct {
    rk_records records;
    rk_set_index *indexes;
} rk_set;

/* The index for the folding in `options`, built at first use. NULL on failure. */
rk_set_index *rk_set_index_for(rk_host *host, rk_set *set, unsigned options);

/* A later search builds them again. None may be running. */
void rk_set_free_indexes(const rk_host *host, rk_set *set);

void rk_set_free(const rk_host *host, rk_set *set);

#endif
