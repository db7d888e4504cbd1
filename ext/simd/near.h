/* The inner loops of approximate search, on a text whose characters are one byte each.
 *
 * The text is first turned into planes, one for each symbol of the patterns, with a bit for each
 * byte that matches the symbol. Word w of a plane has the 64 bytes from w * `stride` on, so words
 * overlap. A lane of a vector then follows 64 diagonals of the table of distances at once. */
#ifndef RK_SIMD_NEAR_H
#define RK_SIMD_NEAR_H

#include "simd/bits.h"

enum {
    RK_NEAR_LANES = 128,     /* the most in one call */
    RK_NEAR_LANE_GROUP = 16, /* kernels work on up to this many, however few are asked for */
    RK_PLANE_WORDS = RK_NEAR_LANES + 8,
    RK_MAX_LANE_EDITS = 31, /* beyond this, the lanes would overlap by more than half */
};

typedef struct {
    size_t stride; /* below 64 */
    size_t count;
    uint64_t (*words)[RK_PLANE_WORDS];
    uint8_t plane_of[256]; /* by the low byte of a symbol */

    /* A plane marks the bytes equal to its `byte`, or else those whose low half has a 0 in its
     * table. */
    bool by_halves;
    uint8_t byte[256];
    uint8_t half_differs[16][16];
} rk_planes;

typedef enum { RK_BY_CHANGES, RK_BY_GAPS, RK_BY_GAPS_AND_SWAPS } rk_edit_kinds;

/* Symbol i lies on bit `offset` + i + d of the planes for diagonal d. */
typedef struct {
    const uint32_t *symbols;
    size_t len, offset;
    size_t k;
    rk_edit_kinds kinds;
} rk_lane_pattern;

typedef struct {
    /* Writes the first `words` words of each plane, for a text that starts `lead` bits into it. */
    void (*mark_planes)(const rk_planes *planes, const uint8_t *text, size_t len, size_t lead,
                        size_t words);

    /* Sets bit d of `near[lane]` if the pattern gets to its end on diagonal lane * stride + d with
     * at most k edits, without leaving the lane. May set others. Returns whether any is set. */
    bool (*follow_diagonals)(const rk_planes *planes, const rk_lane_pattern *pattern, size_t lanes,
                             uint64_t near[RK_NEAR_LANES]);
} rk_near_kernels;

#endif
