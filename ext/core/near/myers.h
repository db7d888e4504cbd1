/* The least distance from a pattern to any stretch that ends at each place of a text, by the
 * bit-parallel method of Myers (1999), with Hyyrö's term for swaps. Run backwards from one such
 * place, it gives the distance of each stretch that ends there. */
#ifndef RK_CORE_NEAR_MYERS_H
#define RK_CORE_NEAR_MYERS_H

#include "core/near/patterns.h"

/* 64 cells of a column of the table of distances, a bit for each. */
typedef struct {
    uint64_t up, down; /* it is one more, or one less, than the cell above */
    uint64_t level;    /* it equals the cell before it on its diagonal */
    uint64_t equal;    /* its symbol of the pattern matched the text's */
} rk_myers_word;

typedef struct {
    rk_symbol symbol; /* 0 in a free slot */
    uint32_t row;
} rk_myers_slot;

/* Zero it before its first use. It has the masks of one pattern at a time, so that a large set
 * costs no more memory than its longest pattern. */
typedef struct {
    const rk_near_patterns *patterns;
    const rk_near_pattern *loaded;
    size_t words;
    bool backwards;

    /* A row of `words` for each narrow symbol, one of zeros, and then those of the wide symbols,
     * which `slots` lead to. Bit i says that the symbol matches the pattern's symbol i. */
    uint64_t *masks;
    rk_myers_slot *slots;
    unsigned slot_bits;
    rk_myers_word *column;
    size_t size; /* of the one allocation, at `masks` */
} rk_myers;

void rk_myers_free(const rk_host *host, rk_myers *myers);

bool rk_myers_prepare(rk_host *host, rk_myers *myers, const rk_near_patterns *patterns,
                      bool backwards);

/* Writes the distance for the end of each symbol of `text`; backwards, for its last symbol, its
 * last two and so on. Where that is more than `k`, it may write any number that is. Returns the
 * steps taken, each of which is one word of one column. */
size_t rk_myers_run(rk_host *host, rk_myers *myers, const rk_near_pattern *pattern, size_t k,
                    const rk_symbol *text, size_t count, uint16_t *distances);

#endif
