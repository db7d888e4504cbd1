/* Finds every two documents of a collection that share a window, and ranks them:
 *
 *     collection -> excerpts that may repeat -> links between equal hashes -> groups -> tally
 *
 * docs/reference.md defines the result, under rk_pairs. */
#ifndef RK_CORE_PAIRS_H
#define RK_CORE_PAIRS_H

#include "core/pairs/groups.h"

/* They must all be in memory to be ranked. So many take 320 MB. */
enum { RK_MOST_PAIRS = 10000000 };

/* What a later document covers of itself with an earlier one. */
typedef struct {
    uint32_t b, covered;
} rk_pair_reply;

typedef struct {
    uint32_t a, b;                 /* documents of the collection; `a` is the lower */
    uint32_t a_covered, b_covered; /* in folded characters */
    uint32_t longest;
    union {
        rk_pair_reply reply; /* while they are tallied; it may be meant for another pair of `a` */
        double share;        /* then, the greater of the two coverages */
    };
} rk_pair;

typedef enum { RK_WITHIN_LIMITS, RK_TOO_MANY_CHARACTERS, RK_TOO_MANY_PAIRS } rk_pairs_excess;

/* Zero it and set `collection.host` before its first use. */
typedef struct {
    rk_collection collection;
    rk_groups groups;
    rk_pair *list; /* the best first */
    size_t count;
    rk_pairs_excess excess; /* why a search failed, if the host has no reason */
} rk_pairs;

void rk_pairs_free(rk_pairs *pairs);

/* The members must outlive the pairs. Those without a tag are templates. */
bool rk_pairs_find(rk_pairs *pairs, const rk_records *members, uint64_t min_len, uint64_t most,
                   unsigned options);

static inline double rk_pairs_coverage(const rk_pairs *pairs, size_t document, size_t covered) {
    return (double)covered / pairs->collection.documents[document].characters;
}

#endif
