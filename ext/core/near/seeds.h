/* The filter for large sets without gaps, whose pieces would stand everywhere and whose patterns
 * are too many for the lanes. The last symbols of each pattern are cut into k + 2 blocks, of which
 * k changes must leave two as they are. Each pair of blocks is a seed, twice as long as a piece,
 * and a window that rolls over the text is looked up once for each way to pick a pair. */
#ifndef RK_CORE_NEAR_SEEDS_H
#define RK_CORE_NEAR_SEEDS_H

#include "core/near/narrow.h"

enum { RK_MAX_SEED_BLOCKS = 8, RK_MAX_PAIRS = RK_MAX_SEED_BLOCKS * (RK_MAX_SEED_BLOCKS - 1) / 2 };

/* A window is a word with a digit for each symbol, the last lowest. */
typedef struct {
    uint64_t digits;
    uint64_t certain; /* the digits that are not of a code for several bases */
} rk_seed_window;

typedef struct {
    uint32_t pattern, next; /* seeds are numbered from 1; seed 0 leads to the newest */
} rk_seed;

/* Zero it before its first use. */
typedef struct {
    size_t len, digit_bits; /* of a window */
    uint64_t top_bits;      /* of its digits */
    uint8_t digit_of[256];
    size_t pair_count;              /* 0 if seeds cannot be used */
    uint64_t outside[RK_MAX_PAIRS]; /* the bits of a window that a pair leaves out */
    size_t count;
    uint64_t kilo_cost; /* in cycles for 1,024 ends */

    /* One allocation, made at the first search. Each slot has a list of seeds, and a word in which
     * each of them has set a bit. */
    rk_seed_window *windows; /* of the patterns */
    uint64_t *marks;
    uint32_t *first;
    rk_seed *seed;
    unsigned slot_bits;
} rk_seeds;

void rk_seeds_free(const rk_host *host, rk_seeds *seeds);

bool rk_seeds_prepare(rk_host *host, rk_seeds *seeds, const rk_near_patterns *patterns);

/* Has those ends judged that may be within k. It stops early if many rows are waiting, and returns
 * the end that it got to. */
size_t rk_seeds_search(rk_seeds *seeds, const rk_narrow *text);

#endif
