/* A match within k edits holds a match of the pattern's tail within k, that ends where it does.
 * That one keeps to k + 1 diagonals, so if lanes overlap by k, one of them has it whole. */
#include "core/near/lanes.h"

enum {
    LONGEST_TAIL = 192, /* with the shortest stride, this fills RK_PLANE_WORDS */
    /* In cycles for one vector, as measured on AMD Zen 5. */
    MARK_CYCLES = 1,
    CHANGE_CYCLES = 3,
    GAP_CYCLES = 8,
    /* A search may add a row for each end and pattern. Fewer ends keep those of a large set to
     * about this many, or a thousand a pattern. */
    MOST_ROWS = 1 << 22,
};

void rk_lanes_free(const rk_host *host, rk_lanes *lanes) {
    rk_release(host, lanes->planes.words);
}

/* Enough symbols that random DNA passes at fewer than one end in 20,000. A code for several bases
 * tells too little to count. */
static size_t tail_len(const rk_lanes *lanes, const rk_near_patterns *patterns,
                       const rk_near_pattern *pattern) {
    const rk_symbol *const end = rk_symbols_of(patterns, pattern) + pattern->len;
    const size_t most = rk_min(pattern->len, LONGEST_TAIL);
    size_t len = 8 + pattern->k * (lanes->kinds == RK_BY_CHANGES ? 2 : 4);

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

static void add_plane(rk_planes *planes, uint8_t byte) {
    if (planes->plane_of[byte] < planes->count && planes->byte[planes->plane_of[byte]] == byte)
        return;
    if (planes->by_halves)
        fill_half_table(planes->half_differs[planes->count], byte);
    planes->plane_of[byte] = (uint8_t)planes->count;
    planes->byte[planes->count++] = byte;
}

bool rk_lanes_prepare(rk_host *host, rk_lanes *lanes, const rk_near_patterns *patterns) {
    const unsigned options = patterns->options;
    rk_planes *const planes = &lanes->planes;
    uint64_t rows = 0;

    lanes->most_ends = lanes->most_tail = 0;
    if (patterns->most_k > RK_MAX_LANE_EDITS || !host->may_skip)
        return true;
    lanes->kinds = options & RK_SWAPS                             ? RK_BY_GAPS_AND_SWAPS
                   : options & RK_NOGAPS || patterns->most_k == 0 ? RK_BY_CHANGES
                                                                  : RK_BY_GAPS;
    /* A swap looks at the diagonals on both sides of its own. */
    lanes->overlap =
        lanes->kinds == RK_BY_CHANGES ? 1 : patterns->most_k + (options & RK_SWAPS ? 1 : 0);
    planes->stride = RK_BLOCK - lanes->overlap;
    planes->by_halves = options & RK_IUPAC;
    planes->count = 0;
    for (size_t i = 0; i < patterns->count; i++) {
        const rk_near_pattern *const pattern = &patterns->pattern[i];
        const size_t len = tail_len(lanes, patterns, pattern);
        for (size_t at = pattern->len - len; at < pattern->len; at++)
            add_plane(planes, (uint8_t)rk_symbols_of(patterns, pattern)[at]);
        lanes->most_tail = rk_max(lanes->most_tail, len);
        rows += len;
        if (rk_should_stop(host, len))
            return false;
    }

    const size_t held = lanes->plane_capacity;
    void *const words = rk_reserve(host, planes->words, &lanes->plane_capacity, planes->count,
                                   sizeof *planes->words);
    if (!words)
        return false;
    planes->words = words;
    memset(planes->words + held, 0, (lanes->plane_capacity - held) * sizeof *planes->words);

    const size_t groups = MOST_ROWS / (RK_NEAR_LANE_GROUP * RK_BLOCK) / patterns->count;
    const size_t lane_count = rk_min(rk_max(groups, 1) * RK_NEAR_LANE_GROUP, RK_NEAR_LANES);
    const uint64_t row_cycles = lanes->kinds == RK_BY_CHANGES ? CHANGE_CYCLES : GAP_CYCLES;
    lanes->most_ends = lane_count * planes->stride - lanes->overlap;
    lanes->kilo_cost = (planes->count * MARK_CYCLES * RK_BLOCK + rows * row_cycles * 8) * 1024 /
                       (host->kernels->vector_len * planes->stride);
    return true;
}

bool rk_lanes_can_search(const rk_lanes *lanes, const rk_judge *judge, size_t after, size_t last) {
    const size_t from = after - rk_min(after, lanes->most_tail + lanes->overlap);
    const uint8_t *const bytes = judge->text->bytes.data + from;

    return lanes->most_ends > 0 &&
           (judge->text->options & RK_BYTES ||
            judge->host->kernels->count_characters(bytes, last - from) == last - from);
}

/* Bit 0 of the first lane stands for the end that lies `overlap` before the first one wanted. */
static bool judge_lanes(const rk_lanes *lanes, rk_judge *judge, size_t index, const uint64_t *near,
                        size_t after, size_t last) {
    const size_t stride = lanes->planes.stride, overlap = lanes->overlap;
    uint64_t carried = 0;

    for (size_t bit = 0; bit < last - after + overlap; bit += stride, near++) {
        uint64_t ends = (*near | carried) & rk_low_bits(stride);
        carried = *near >> stride;
        if (!ends)
            continue;
        ends &= rk_low_bits(last - after + overlap - bit) & ~rk_low_bits(bit ? 0 : overlap);
        if (ends && !rk_judge_ends(judge, index, after + bit + rk_lowest_bit(ends) - overlap,
                                   after + bit + rk_highest_bit(ends) - overlap + 1))
            return false;
    }
    return true;
}

bool rk_lanes_search(const rk_lanes *lanes, rk_judge *judge, size_t after, size_t last) {
    const rk_near_kernels *const kernels = judge->host->kernels->near;
    const rk_near_patterns *const patterns = judge->patterns;
    const rk_bytes bytes = judge->text->bytes;
    const size_t stride = lanes->planes.stride;
    const size_t count = (last - after + lanes->overlap - 1) / stride + 1;
    /* The planes start where the longest tail does, for the first end of the first lane. */
    const size_t back = lanes->most_tail + lanes->overlap - 1, from = after - rk_min(after, back);
    uint64_t near[RK_NEAR_LANES];

    kernels->mark_planes(&lanes->planes, bytes.data + from, bytes.len - from, back - (after - from),
                         count + (lanes->most_tail - 1) / stride + 1);
    for (size_t i = 0; i < patterns->count && judge->least > 0; i++) {
        const rk_near_pattern *const pattern = &patterns->pattern[i];
        const size_t len = tail_len(lanes, patterns, pattern);
        const rk_lane_pattern tail = {rk_symbols_of(patterns, pattern) + pattern->len - len, len,
                                      lanes->most_tail - len, pattern->k, lanes->kinds};
        if ((kernels->follow_diagonals(&lanes->planes, &tail, count, near) &&
             !judge_lanes(lanes, judge, i, near, after, last)) ||
            rk_should_stop(judge->host, len * (count + RK_NEAR_LANE_GROUP)))
            return false;
    }
    return true;
}
