/* Approximate search.
 *
 * Let D(e) be the fewest edits that turn a pattern into a stretch of whole characters that ends at
 * e. There is a row for each e with D(e) <= k where D(e) is 0, or where e is the last of a run of
 * equal values that has no lower neighbour; under RK_NOGAPS, for each e with D(e) <= k. Its stretch
 * is the one nearest the pattern's length among those that reach D(e), and of two the longer.
 *
 *     text -> fold, if asked -> a filter proposes ends -> judge -> rows, put in order
 *
 * Rows come in the order of matches.h. */
#ifndef RK_CORE_NEAR_H
#define RK_CORE_NEAR_H

#include "core/near/lanes.h"
#include "core/near/pieces.h"
#include "core/near/seeds.h"

typedef struct {
    rk_host *host;
    rk_near_patterns patterns;
    rk_near_text text;
    size_t searched; /* the end, in the bytes at hand, up to which all are judged */

    rk_judge judge;
    rk_lanes lanes;
    rk_seeds seeds;
    enum { RK_NO_SWEEP, RK_SWEEP_LANES, RK_SWEEP_SEEDS } sweep; /* the cheaper of those two */
    rk_pieces pieces;

    /* How the pieces stand against what would be used in their place, in cycles. */
    uint64_t debt;  /* what they have cost beyond that */
    uint64_t pause; /* what is to be spent on that before they are tried again */
} rk_near;

/* `near` must then stay where it is. */
void rk_near_init(rk_near *near, rk_host *host);
void rk_near_free(rk_near *near);

/* These two set what to look for. A failure sets the host's status, or `patterns.refusal`. */
bool rk_near_prepare(rk_near *near, rk_bytes pattern, uint64_t k, unsigned options);
bool rk_near_prepare_set(rk_near *near, const rk_records *set, uint64_t k, unsigned options);

void rk_near_start(rk_near *near, rk_bytes text);

bool rk_near_next(rk_near *near, rk_near_row *row);

/* The least distance of the rows of a text, or SIZE_MAX if it has none. */
size_t rk_near_least(rk_near *near, rk_bytes text);

#endif
