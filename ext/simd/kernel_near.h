/* Kernels for approximate search; near.h has the layout. */

#if VEC_LEN > 8
typedef uint64_t near_words __attribute__((vector_size(VEC_LEN)));
#else
typedef uint64_t near_words;
#endif

#define NEAR_VEC_LANES (VEC_LEN / 8)
#define NEAR_CHAINS 2 /* independent vectors, to hide the latency of a step */
#define NEAR_COUNT_BITS 5

VEC_OP uint64_t plane_bits(const rk_planes *planes, size_t plane, const block *seen,
                           bool by_halves) {
    uint64_t bits = 0;
    FOR_EACH_PART(i) {
        const vec difference = by_halves ? vec_lookup(planes->half_differs[plane],
                                                      vec_and(seen->part[i], vec_splat(0x0F)))
                                         : vec_xor(seen->part[i], vec_splat(planes->byte[plane]));
        bits |= vec_zero_bits(difference) << i * VEC_LEN;
    }
    return bits;
}

VEC_OP void mark_planes_by(const rk_planes *restrict planes, const uint8_t *text, size_t len,
                           size_t lead, size_t words, bool by_halves) {
    uint64_t(*const restrict out)[RK_PLANE_WORDS] = planes->words;
    const size_t count = planes->count;

    for (size_t word = 0, bit = 0; word < words; word++, bit += planes->stride) {
        if (bit >= lead && bit - lead + RK_BLOCK <= len) {
            const block seen = block_load(text + (bit - lead), RK_BLOCK);
            rk_prefetch(text, bit + RK_NEAR_LANES * RK_BLOCK);
            for (size_t plane = 0; plane < count; plane++)
                out[plane][word] = plane_bits(planes, plane, &seen, by_halves);
        } else {
            const size_t from = rk_min(bit - rk_min(bit, lead), len);
            const size_t missing = rk_min(lead - rk_min(bit, lead), RK_BLOCK - 1);
            const block seen = block_load(text + from, len - from);
            for (size_t plane = 0; plane < count; plane++)
                out[plane][word] = plane_bits(planes, plane, &seen, by_halves) << missing;
        }
    }
}

KERNEL void kernel_mark_planes(const rk_planes *planes, const uint8_t *text, size_t len,
                               size_t lead, size_t words) {
    if (planes->by_halves)
        mark_planes_by(planes, text, len, lead, words, true);
    else
        mark_planes_by(planes, text, len, lead, words, false);
}

/* One row of the table, a bit for each diagonal. */
typedef struct {
    near_words up, down; /* the next row's cell has above it one more, or less, than above left */
    near_words level;    /* the cell equals the one before it on its diagonal */
    near_words equal;
    /* The edits on the diagonal so far, in binary, from a start that overflows after k. */
    near_words count[NEAR_COUNT_BITS], too_many;
} diagonal_row;

VEC_OP near_words load_near_words(const uint64_t *words) {
    near_words loaded;
    memcpy(&loaded, words, sizeof loaded);
    return loaded;
}

/* Myers' step (core/near/myers.c) with text and pattern exchanged, in the form that Hyyrö gave it
 * for a band. A cell never falls along its diagonal, so counting where it rises gives its value. */
VEC_OP void next_diagonal_row(diagonal_row *row, near_words equal, rk_edit_kinds kinds,
                              size_t count_bits) {
    near_words gratis = equal;
    if (kinds == RK_BY_GAPS_AND_SWAPS)
        gratis |= ~row->level & equal << 1 & row->equal >> 1;
    row->equal = equal;
    row->level = gratis;
    if (kinds != RK_BY_CHANGES) {
        row->level |= (((gratis & row->up) + row->up) ^ row->up) | row->down;
        const near_words gain = row->down | ~(row->level | row->up), loss = row->level & row->up;
        row->down = row->level >> 1 & gain;
        row->up = loss | ~(row->level >> 1 | gain);
    }
    near_words carry = ~row->level;
    RK_UNROLLED
    for (size_t bit = 0; bit < count_bits; bit++) {
        const near_words before = row->count[bit];
        row->count[bit] = before ^ carry;
        carry &= before;
    }
    row->too_many |= carry;
}

VEC_OP bool follow_diagonals_by(const rk_planes *planes, const rk_lane_pattern *pattern,
                                size_t lanes, uint64_t *restrict near, rk_edit_kinds kinds,
                                size_t count_bits) {
    const size_t stride = planes->stride;
    const size_t first_word = pattern->offset / stride, first_shift = pattern->offset % stride;
    diagonal_row top = {0};
    near_words any = {0};

    RK_UNROLLED
    for (size_t bit = 0; bit < count_bits; bit++)
        top.count[bit] += (uint64_t)(pattern->k >> bit & 1) - 1;
    for (size_t lane = 0; lane < lanes; lane += NEAR_CHAINS * NEAR_VEC_LANES) {
        diagonal_row rows[NEAR_CHAINS] = {top, top};
        size_t word = lane + first_word, shift = first_shift;

        for (size_t i = 0; i < pattern->len; i++) {
            const uint64_t *const plane =
                planes->words[planes->plane_of[(uint8_t)pattern->symbols[i]]] + word;
            RK_UNROLLED
            for (size_t c = 0; c < NEAR_CHAINS; c++) {
                const near_words low = load_near_words(plane + c * NEAR_VEC_LANES);
                const near_words high = load_near_words(plane + c * NEAR_VEC_LANES + 1);
                next_diagonal_row(&rows[c], low >> shift | high << (stride - shift), kinds,
                                  count_bits);
            }
            if (++shift == stride) {
                shift = 0;
                word++;
            }
        }
        RK_UNROLLED
        for (size_t c = 0; c < NEAR_CHAINS; c++) {
            const near_words within = ~rows[c].too_many;
            memcpy(near + lane + c * NEAR_VEC_LANES, &within, sizeof within);
            any |= within;
        }
    }
    return vec_zero_bits((vec)any) != rk_low_bits(VEC_LEN);
}

VEC_OP bool follow_diagonals_counting(const rk_planes *planes, const rk_lane_pattern *pattern,
                                      size_t lanes, uint64_t *near, rk_edit_kinds kinds) {
    if (pattern->k < 1 << 2)
        return follow_diagonals_by(planes, pattern, lanes, near, kinds, 2);
    if (pattern->k < 1 << 3)
        return follow_diagonals_by(planes, pattern, lanes, near, kinds, 3);
    return follow_diagonals_by(planes, pattern, lanes, near, kinds, NEAR_COUNT_BITS);
}

KERNEL bool kernel_follow_diagonals(const rk_planes *planes, const rk_lane_pattern *pattern,
                                    size_t lanes, uint64_t near[RK_NEAR_LANES]) {
    if (pattern->kinds == RK_BY_CHANGES)
        return follow_diagonals_counting(planes, pattern, lanes, near, RK_BY_CHANGES);
    if (pattern->kinds == RK_BY_GAPS)
        return follow_diagonals_counting(planes, pattern, lanes, near, RK_BY_GAPS);
    return follow_diagonals_counting(planes, pattern, lanes, near, RK_BY_GAPS_AND_SWAPS);
}

static const rk_near_kernels near_kernels = {kernel_mark_planes, kernel_follow_diagonals};
