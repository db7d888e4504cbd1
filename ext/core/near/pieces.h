/* The filter by exact pieces. Each pattern is cut into k + 1, of which k edits must leave one as it
 * is, and the search for a set finds them all in one pass. */
#ifndef RK_CORE_NEAR_PIECES_H
#define RK_CORE_NEAR_PIECES_H

#include "core/engine.h"
#include "core/near/judge.h"
#include "core/set/set.h"

typedef struct {
    uint32_t pattern; /* its index */
    uint32_t reach;   /* the most bytes from its start to the end of a match */
} rk_piece;

typedef struct {
    rk_set set;
    rk_piece *of_key; /* NULL until they are cut */
    rk_engine engine;
    size_t scan_cost;  /* in cycles for 1,024 bytes without a piece */
    uint64_t searched; /* the place (text.h) at which the last search stopped */
} rk_pieces;

void rk_pieces_init(rk_pieces *pieces, rk_host *host);
void rk_pieces_free(rk_pieces *pieces);

/* Drops those that were cut. */
void rk_pieces_forget(rk_pieces *pieces);

/* About the cycles that cutting takes, or UINT64_MAX if it cannot be done. */
uint64_t rk_pieces_cost(const rk_near_patterns *patterns);

bool rk_pieces_cut(rk_pieces *pieces, const rk_near_patterns *patterns);

/* Has the ends beyond `after` judged that may be within k. It stops at `last`, or soon after the
 * judge's work exceeds `most_work`, and returns the end up to which it is done. A span of bytes
 * must be at hand beyond `last`, besides the judge's margin. */
size_t rk_pieces_search(rk_pieces *pieces, rk_judge *judge, size_t after, size_t last,
                        uint64_t most_work);

#endif
