/* The inner loops of approximate search, on a text whose characters are one byte each.
 *
 * The text is first turned into planes, one for each symbol of the patterns, with a bit for each
 * byte that matches the symbol. Word w of a plane has the 64 bytes from w * `stride` on, so words
 * overlap. A pattern's symbol i is then given a strip: its plane, inverted and moved down by i
 * bits. So one bit of all its strips is one diagonal of the table of distances, and a lane follows
 * 64 of them. */
#ifndef RK_SIMD_NEAR_H
#define RK_SIMD_NEAR_H

#include "simd/bits.h"

enum {
    RK_NEAR_LANES = 128,     /* the most in one call */
    RK_NEAR_LANE_GROUP = 32, /* kernels work on up to this many, however few are asked for */
    RK_PLANE_WORDS = RK_NEAR_LANES + 8,
    RK_MAX_LANE_EDITS = 31, /* beyond this, the lanes would overlap by more than half */
};

typedef struct {
    uint8_t plane;
    uint8_t words, bits; /* by which it is moved; the bits are fewer than the stride */
} rk_strip;

typedef struct {
    size_t stride; /* below 64 */

    /* A plane marks the bytes equal to its `byte`, or else those whose low half has a 0 in its
     * table. */
    size_t plane_count;
    bool by_halves;
    uint8_t byte[256];
    uint8_t half_differs[16][16];
    uint64_t (*planes)[RK_PLANE_WORDS];

    /* The patterns of a set share their strips, which have `pitch` words each. */
    size_t strip_count, pitch;
    rk_strip *strips;
    uint64_t *words;
} rk_strips;

typedef enum { RK_BY_CHANGES, RK_BY_GAPS, RK_BY_GAPS_AND_SWAPS } rk_edit_kinds;

typedef struct {
    const uint16_t *strips; /* for each symbol */
    uint8_t len, k;
} rk_lane_pattern;

typedef struct {
    /* Copies the last byte of each character, as core/near/symbols.h reads them, and returns how
     * many those are. For each block of the text it writes which bytes they were, and how many came
     * before. `out` needs room for whole blocks. */
    size_t (*keep_last_bytes)(const uint8_t *text, size_t len, uint8_t *out, uint64_t *kept,
                              uint16_t *before);

    /* Writes the first `words` words of each plane, for a text that starts `lead` bits into it. */
    void (*mark_planes)(const rk_strips *strips, const uint8_t *text, size_t len, size_t lead,
                        size_t words);

    void (*cut_strips)(const rk_strips *strips, size_t lanes);

    /* Sets bit d of `near[lane]` if the pattern gets to its end on diagonal lane * stride + d with
     * at most k edits, without leaving the lane. May set others. Returns whether any is set. */
    bool (*follow_diagonals)(const rk_strips *strips, const rk_lane_pattern *pattern,
                             rk_edit_kinds kinds, size_t lanes, uint64_t near[RK_NEAR_LANES]);
} rk_near_kernels;

#endif
