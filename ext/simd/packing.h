/* For the tiers that compress a vector by shuffling eight bytes at a time. */
#ifndef RK_SIMD_PACKING_H
#define RK_SIMD_PACKING_H

#include "simd/bits.h"

/* If bit `i` of `mask` is set, `i` goes in front of the positions that follow it. */
#define PACK_BIT(mask, i, rest)                                                                    \
    ((uint64_t)(rest) << 8 * ((mask) >> (i)&1) | ((mask) >> (i)&1) * (i))
#define PACK_4_BITS(m, i, rest)                                                                    \
    PACK_BIT(m, i, PACK_BIT(m, (i) + 1, PACK_BIT(m, (i) + 2, PACK_BIT(m, (i) + 3, rest))))
#define PACK_1(m) PACK_4_BITS(m, 0, PACK_4_BITS(m, 4, 0))
#define PACK_4(m) PACK_1(m), PACK_1((m) + 1), PACK_1((m) + 2), PACK_1((m) + 3)
#define PACK_16(m) PACK_4(m), PACK_4((m) + 4), PACK_4((m) + 8), PACK_4((m) + 12)
#define PACK_64(m) PACK_16(m), PACK_16((m) + 16), PACK_16((m) + 32), PACK_16((m) + 48)

/* The positions of the set bits of `mask`, a byte for each, the first lowest. */
static inline const uint64_t *rk_packing(uint8_t mask) {
    static const uint64_t packings[256] = {PACK_64(0u), PACK_64(64u), PACK_64(128u), PACK_64(192u)};
    return &packings[mask];
}

#endif
