/* A match within k edits holds a match of the pattern's tail within k, that ends where it does.
 * That one keeps to k + 1 diagonals, so if lanes overlap by k, one of them has it whole. */
#include "core/near/lanes.h"

enum {
    LONGEST_TAIL = 192,     /* with the shortest stride, this fills RK_PLANE_WORDS */
    CACHED_WORDS = 1 << 12, /* of strips, which each pattern reads again; most of the L1 cache */
    /* A search may add a row for each end and pattern. Fewer lanes keep those of a large set to
     * about this many, or 2,000 a pattern. */
    MOST_ROWS = 1 << 22,

    /* In quarters of a cycle for one vector, as measured on AMD Zen 5. */
    MARK_QUARTERS = 6,
    CUT_QUARTERS = 12,
    CHANGE_QUARTERS = 4,
    GAP_QUARTERS = 20,
};

_Static_assert(LONGEST_TAIL + RK_MAX_LANE_EDITS < RK_NARROW_LOOK_BACK,
               "a match of a tail is at hand");

void rk_lanes_free(const rk_host *host, rk_lanes *lanes) {
    rk_release(host, lanes->tails);
    rk_release(host, lanes->bits);
}

/* Enough symbols that random DNA seldom passes. A code for several bases tells too little to
 * count. */
static size_t tail_len(const rk_lanes *lanes, const rk_near_patterns *patterns,
                       const rk_near_pattern *pattern) {
    const rk_symbol *const end = rk_symbols_of(patterns, pattern) + pattern->len;
    const size_t most = rk_min(pattern->len, LONGEST_TAIL);
    size_t len = 10 + pattern->k * (lanes->kinds == RK_BY_CHANGES ? 2 : 4);

    for (size_t i = 1; patterns->options & RK_IUPAC && i <= rk_min(len, most); i++)
        len += (*(end - i) & (*(end - i) - 1)) != 0;
    return rk_min(len, most);
}

/* Letters of either case that share their low half share a plane. That only lets more pass. */
static void fill_half_table(uint8_t differs[16], rk_symbol bases) {
    for (uint8_t half = 0; half < 16; half++) {
        differs[half] = rk_mismatch(rk_bases_of(0x40 | half), bases, RK_ANY_BASE) &&
                        rk_mismatch(rk_bases_of(0x50 | half), bases, RK_ANY_BASE);
    }
}

static uint8_t plane_for(rk_lanes *lanes, rk_symbol symbol) {
    rk_strips *const strips = &lanes->strips;
    const uint8_t byte = rk_narrow_symbol(symbol);

    if (lanes->plane_of[byte] >= strips->plane_count ||
        strips->byte[lanes->plane_of[byte]] != byte) {
        if (strips->by_halves)
            fill_half_table(strips->half_differs[strips->plane_count], byte);
        lanes->plane_of[byte] = (uint8_t)strips->plane_count;
        strips->byte[strips->plane_count++] = byte;
    }
    return lanes->plane_of[byte];
}

/* Finds the planes and the longest tail. Returns the symbols of all tails, or 0 on failure. */
static size_t survey_tails(rk_host *host, rk_lanes *lanes, const rk_near_patterns *patterns) {
    size_t total = 0;

    lanes->strips.plane_count = lanes->most_tail = 0;
    for (size_t i = 0; i < patterns->count; i++) {
        const rk_near_pattern *const pattern = &patterns->pattern[i];
        const size_t len = tail_len(lanes, patterns, pattern);
        for (size_t at = pattern->len - len; at < pattern->len; at++)
            plane_for(lanes, rk_symbols_of(patterns, pattern)[at]);
        lanes->most_tail = rk_max(lanes->most_tail, len);
        total += len;
        if (rk_should_stop(host, 2 * len))
            return 0;
    }
    return total;
}

/* Gives each symbol of each tail its strip. All tails end at the same place. */
static bool assign_strips(rk_host *host, rk_lanes *lanes, const rk_near_patterns *patterns,
                          size_t total) {
    rk_strips *const strips = &lanes->strips;
    const size_t most_strips = strips->plane_count * lanes->most_tail;
    const size_t size = patterns->count * sizeof *lanes->tails +
                        (total + most_strips) * sizeof(uint16_t) + most_strips * sizeof(rk_strip);
    rk_lane_pattern *const tails = rk_reserve(host, lanes->tails, &lanes->tails_size, size, 1);

    if (!tails)
        return false;
    uint16_t *numbers = (uint16_t *)(tails + patterns->count);
    /* For each plane and place: the number of its strip, from 1. */
    uint16_t *const known = memset(numbers + total, 0, most_strips * sizeof *known);
    lanes->tails = tails;
    strips->strips = (rk_strip *)(known + most_strips);
    strips->strip_count = 0;
    for (size_t i = 0; i < patterns->count; i++) {
        const rk_near_pattern *const pattern = &patterns->pattern[i];
        const size_t len = tail_len(lanes, patterns, pattern);
        const rk_symbol *symbol = rk_symbols_of(patterns, pattern) + pattern->len - len;

        tails[i] = (rk_lane_pattern){numbers, (uint8_t)len, (uint8_t)pattern->k};
        for (size_t at = lanes->most_tail - len; at < lanes->most_tail; at++) {
            const uint8_t plane = plane_for(lanes, *symbol++);
            uint16_t *const number = &known[plane * lanes->most_tail + at];
            if (*number == 0) {
                strips->strips[strips->strip_count++] = (rk_strip){
                    plane, (uint8_t)(at / strips->stride), (uint8_t)(at % strips->stride)};
                *number = (uint16_t)strips->strip_count;
            }
            *numbers++ = *number - 1;
        }
        if (rk_should_stop(host, 4 * len))
            return false;
    }
    return true;
}

/* Kernels read whole groups of lanes, so words that they never write are given a value here. */
static bool make_room_for_bits(rk_host *host, rk_lanes *lanes) {
    rk_strips *const strips = &lanes->strips;
    const size_t held = lanes->bits_size, words = strips->strip_count * strips->pitch;
    const size_t size =
        RK_BLOCK + words * sizeof *strips->words + strips->plane_count * sizeof *strips->planes;
    uint8_t *const bits = rk_reserve(host, lanes->bits, &lanes->bits_size, size, 1);

    if (!bits)
        return false;
    memset(bits + held, 0, lanes->bits_size - held);
    lanes->bits = bits;
    strips->words = (void *)(bits + -(uintptr_t)bits % RK_BLOCK);
    strips->planes = (void *)(strips->words + words);
    return true;
}

bool rk_lanes_prepare(rk_host *host, rk_lanes *lanes, const rk_near_patterns *patterns) {
    const bool swaps = patterns->options & RK_SWAPS, rigid = rk_only_changes(patterns);
    rk_strips *const strips = &lanes->strips;

    lanes->most_ends = 0;
    if (patterns->most_k > RK_MAX_LANE_EDITS || !host->may_skip)
        return true;
    lanes->kinds = rigid ? RK_BY_CHANGES : swaps ? RK_BY_GAPS_AND_SWAPS : RK_BY_GAPS;
    lanes->overlap = rigid ? 1 : patterns->most_k;
    strips->stride = RK_BLOCK - lanes->overlap;
    strips->by_halves = patterns->options & RK_IUPAC;

    const size_t total = survey_tails(host, lanes, patterns);
    if (!total || !assign_strips(host, lanes, patterns, total))
        return false;
    const size_t pitch = rk_min(CACHED_WORDS / rk_max(strips->strip_count, 1),
                                MOST_ROWS / RK_BLOCK / patterns->count);
    strips->pitch =
        rk_min(rk_max(pitch / RK_NEAR_LANE_GROUP, 1) * RK_NEAR_LANE_GROUP, RK_NEAR_LANES);

    const uint64_t quarters =
        strips->plane_count * 8 * MARK_QUARTERS + strips->strip_count * CUT_QUARTERS +
        (uint64_t)total * (lanes->kinds == RK_BY_CHANGES ? CHANGE_QUARTERS : GAP_QUARTERS);
    lanes->kilo_cost = quarters * (1024 / 4) / (host->kernels->vector_len / 8 * strips->stride);
    lanes->most_ends = strips->pitch * strips->stride - lanes->overlap;
    return make_room_for_bits(host, lanes);
}

/* Bit 0 of the first lane stands for the end that lies `overlap` before the first one wanted. */
static bool judge_lanes(const rk_lanes *lanes, const rk_narrow *text, size_t index,
                        const uint64_t *near) {
    const size_t stride = lanes->strips.stride, overlap = lanes->overlap;
    const size_t bits = text->last - text->after + overlap;
    uint64_t carried = 0;

    for (size_t bit = 0; bit < bits; bit += stride, near++) {
        uint64_t ends = (*near | carried) & rk_low_bits(stride);
        carried = *near >> stride;
        if (!ends)
            continue;
        ends &= rk_low_bits(bits - bit) & ~rk_low_bits(bit ? 0 : overlap);
        if (ends && !rk_narrow_judge(text, index, text->after + bit + rk_lowest_bit(ends) - overlap,
                                     text->after + bit + rk_highest_bit(ends) - overlap + 1))
            return false;
    }
    return true;
}

void rk_lanes_search(const rk_lanes *lanes, const rk_narrow *text) {
    const rk_judge *const judge = text->judge;
    const rk_near_kernels *const kernels = judge->host->kernels->near;
    const size_t stride = lanes->strips.stride;
    const size_t count = (text->last - text->after + lanes->overlap - 1) / stride + 1;
    /* The planes start where the longest tail does, for the first end of the first lane. */
    const size_t back = lanes->most_tail + lanes->overlap - 1;
    const size_t from = text->after - rk_min(text->after, back);
    uint64_t near[RK_NEAR_LANES];

    kernels->mark_planes(&lanes->strips, text->bytes.data + from, text->bytes.len - from,
                         back - (text->after - from), count + (lanes->most_tail - 1) / stride + 1);
    kernels->cut_strips(&lanes->strips, count);
    for (size_t i = 0; i < judge->patterns->count && judge->least > 0; i++) {
        const rk_lane_pattern *const tail = &lanes->tails[i];
        if ((kernels->follow_diagonals(&lanes->strips, tail, lanes->kinds, count, near) &&
             !judge_lanes(lanes, text, i, near)) ||
            rk_should_stop(judge->host, tail->len * (count + RK_NEAR_LANE_GROUP)))
            return;
    }
}
