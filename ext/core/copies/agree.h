/* Comparing two places, forwards and backwards. */
#ifndef RK_CORE_COPIES_AGREE_H
#define RK_CORE_COPIES_AGREE_H

#include "core/host.h"

enum { RK_COMPARED_AT_ONCE = 1 << 16 }; /* between two looks for an interrupt */

/* How many bytes agree from `a` and `b` on, up to `limit`. */
static inline size_t rk_agree_after(rk_host *host, const uint8_t *a, const uint8_t *b,
                                    size_t limit) {
    size_t len = 0;
    while (len < limit) {
        const size_t step = rk_min(limit - len, RK_COMPARED_AT_ONCE);
        const size_t same = host->kernels->common_prefix(a + len, b + len, step);
        len += same;
        if (rk_should_stop(host, same / 8) || same < step)
            break;
    }
    return len;
}

/* How many bytes agree before `a` and `b`, up to `limit`, given that `len` of them do. */
static inline size_t rk_agree_before(rk_host *host, const uint8_t *a, const uint8_t *b, size_t len,
                                     size_t limit) {
    while (limit - len >= 8) {
        const size_t step = rk_min(limit - len, RK_COMPARED_AT_ONCE) / 8 * 8;
        for (const size_t stop = len + step; len < stop; len += 8) {
            const uint64_t difference = rk_load8(a - len - 8) ^ rk_load8(b - len - 8);
            if (difference)
                return len + 7 - rk_highest_bit(difference) / 8;
        }
        if (rk_should_stop(host, step / 8))
            return len;
    }
    while (len < limit && *(a - len - 1) == *(b - len - 1))
        len++;
    return len;
}

#endif
