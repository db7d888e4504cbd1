/* Checks that a part lists every window of the rows that it answers for. */
#ifndef RK_CORE_VERIFIER_H
#define RK_CORE_VERIFIER_H

#include "core/index/postings.h"
#include "core/index/segment.h"

typedef struct {
    rk_pager *pager;
    const rk_directory *directory;
    rk_postings *postings;
    rk_segment_reader reader;
    rk_ranges listed;

    const rk_part *part;
    rk_parts segment;
    rk_ranges cells; /* the rowids of each, so not a sorted set */

    int64_t rowid;
    size_t cell;     /* of the row's next piece */
    uint32_t pieces; /* that it has had */

    bool would_miss; /* why a function failed, if the pager knows of no reason */
    rk_range missed; /* a row is among these */
    rk_cutter cutter;
} rk_verifier;

rk_verifier *rk_verifier_new(rk_pager *pager, const rk_directory *directory);
void rk_verifier_free(rk_verifier *verifier);

/* Starts on part `index`, and sets `rowids` to all that its cells cover. */
bool rk_verifier_start_part(rk_verifier *verifier, size_t index, rk_ranges *rowids);

/* Announces one of those rows, in ascending order. The caller then feeds the cutter. */
void rk_verifier_start_row(rk_verifier *verifier, int64_t rowid);

bool rk_verifier_end_part(rk_verifier *verifier);

#endif
