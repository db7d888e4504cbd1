/* Some of the text with one byte for each character, which is what the lanes and the seeds read.
 * That is the text itself where it can be, and otherwise a copy with the last byte of each. */
#ifndef RK_CORE_NEAR_NARROW_H
#define RK_CORE_NEAR_NARROW_H

#include "core/near/judge.h"

enum {
    RK_NARROW_LOOK_BACK = 256, /* the most characters that a sweep reads before its first end */
    RK_NARROW_BLOCKS = (RK_NARROW_LOOK_BACK * RK_MAX_UTF8_LEN + RK_MOST_ENDS) / RK_BLOCK + 1,
};

typedef struct {
    rk_judge *judge;
    rk_bytes bytes;
    size_t after, last; /* the ends to be searched, in `bytes` */

    /* For a copy: its place in the text at hand, and for each block there, the bytes that were kept
     * and how many were before. */
    size_t from, block_count;
    uint64_t kept[RK_NARROW_BLOCKS];
    uint16_t before[RK_NARROW_BLOCKS];
    uint8_t copy[RK_NARROW_BLOCKS * RK_BLOCK];
} rk_narrow;

/* For the ends of the judge's text beyond `after` and up to `last`, at most RK_MOST_ENDS. */
void rk_narrow_make(rk_narrow *narrow, rk_judge *judge, size_t after, size_t last);

/* The same end in the text at hand. */
size_t rk_narrow_widen(const rk_narrow *narrow, size_t end);

/* rk_judge_ends, for ends in `narrow->bytes`. */
bool rk_narrow_judge(const rk_narrow *narrow, size_t index, size_t after, size_t last);

/* The byte that stands for a symbol. */
static inline uint8_t rk_narrow_symbol(rk_symbol symbol) {
    return (uint8_t)(symbol >> rk_highest_bit(symbol | 1) / 8 * 8);
}

#endif
