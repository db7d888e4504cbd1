/* Kernels for approximate search; near.h has the layout. */

#if VEC_LEN > 8
typedef uint64_t near_words __attribute__((vector_size(VEC_LEN)));
#else
typedef uint64_t near_words;
#endif

#define NEAR_VEC_LANES (VEC_LEN / 8)
#define NEAR_CHAINS 4 /* independent vectors, to hide the latency of a step */
#define NEAR_COUNT_BITS 5

KERNEL size_t kernel_keep_last_bytes(const uint8_t *text, size_t len, uint8_t *out, uint64_t *kept,
                                     uint16_t *before) {
    uint64_t want_three = 0, want_two = 0; /* the bytes that announce at least so many more */
    size_t count = 0;

    for (size_t at = 0; at < len; at += RK_BLOCK) {
        const block seen = block_load(text + at, len - at);
        const uint64_t continuing = block_continuation_bits(&seen);
        const uint64_t three = block_range_bits(&seen, 0xF0, 0xFF);
        const uint64_t two =
            block_range_bits(&seen, 0xE0, 0xFF) | ((three << 1 | want_three >> 63) & continuing);
        const uint64_t one =
            block_range_bits(&seen, 0xC0, 0xFF) | ((two << 1 | want_two >> 63) & continuing);
        const uint64_t goes_on = len - at > RK_BLOCK && text[at + RK_BLOCK] >> 6 == 2;
        const uint64_t lasts = ~(one & (continuing >> 1 | goes_on << 63)) & rk_low_bits(len - at);

        want_three = three;
        want_two = two;
        *kept++ = lasts;
        *before++ = (uint16_t)count;
        FOR_EACH_PART(i)
            count += vec_compress(out + count, seen.part[i],
                                  lasts >> i * VEC_LEN & rk_low_bits(VEC_LEN));
    }
    return count;
}

VEC_OP near_words load_near_words(const uint64_t *words) {
    near_words loaded;
    memcpy(&loaded, words, sizeof loaded);
    return loaded;
}

VEC_OP uint64_t plane_bits(const rk_strips *strips, size_t plane, const block *seen,
                           bool by_halves) {
    uint64_t bits = 0;
    FOR_EACH_PART(i) {
        const vec difference = by_halves ? vec_lookup(strips->half_differs[plane],
                                                      vec_and(seen->part[i], vec_splat(0x0F)))
                                         : vec_xor(seen->part[i], vec_splat(strips->byte[plane]));
        bits |= vec_zero_bits(difference) << i * VEC_LEN;
    }
    return bits;
}

/* Marks NEAR_CHAINS words from `word` on, whose bytes may all be read. */
VEC_OP void mark_whole_words(const rk_strips *restrict strips, const uint8_t *text, size_t word,
                             bool by_halves) {
    block seen[NEAR_CHAINS];

    RK_UNROLLED
    for (size_t i = 0; i < NEAR_CHAINS; i++) {
        seen[i] = block_load(text + i * strips->stride, RK_BLOCK);
        rk_prefetch(text, (RK_NEAR_LANES + i) * RK_BLOCK);
    }
    for (size_t plane = 0; plane < strips->plane_count; plane++) {
        /* Or else GCC moves the masks back into a vector to store them, which is slower. */
        volatile uint64_t *const out = strips->planes[plane] + word;
        RK_UNROLLED
        for (size_t i = 0; i < NEAR_CHAINS; i++)
            out[i] = plane_bits(strips, plane, &seen[i], by_halves);
    }
}

VEC_OP void mark_planes_by(const rk_strips *restrict strips, const uint8_t *text, size_t len,
                           size_t lead, size_t words, bool by_halves) {
    for (size_t word = 0; word < words;) {
        const size_t bit = word * strips->stride, from = rk_min(bit - rk_min(bit, lead), len);
        if (bit >= lead && words - word >= NEAR_CHAINS && len - from >= NEAR_CHAINS * RK_BLOCK) {
            mark_whole_words(strips, text + from, word, by_halves);
            word += NEAR_CHAINS;
            continue;
        }
        const size_t missing = rk_min(lead - rk_min(bit, lead), RK_BLOCK - 1);
        const block seen = block_load(text + from, len - from);
        for (size_t plane = 0; plane < strips->plane_count; plane++)
            strips->planes[plane][word] = plane_bits(strips, plane, &seen, by_halves) << missing;
        word++;
    }
}

KERNEL void kernel_mark_planes(const rk_strips *strips, const uint8_t *text, size_t len,
                               size_t lead, size_t words) {
    if (strips->by_halves)
        mark_planes_by(strips, text, len, lead, words, true);
    else
        mark_planes_by(strips, text, len, lead, words, false);
}

KERNEL void kernel_cut_strips(const rk_strips *restrict strips, size_t lanes) {
    for (size_t i = 0; i < strips->strip_count; i++) {
        const rk_strip strip = strips->strips[i];
        const uint64_t *const plane = strips->planes[strip.plane] + strip.words;
        uint64_t *const out = strips->words + i * strips->pitch;
        const size_t rest = strips->stride - strip.bits;

        for (size_t lane = 0; lane < lanes; lane += NEAR_VEC_LANES) {
            const near_words differs = ~(load_near_words(plane + lane) >> strip.bits |
                                         load_near_words(plane + lane + 1) << rest);
            memcpy(out + lane, &differs, sizeof differs);
        }
    }
}

/* One row of the table, a bit for each diagonal. */
typedef struct {
    near_words up, down; /* the next row's cell has above it one more, or less, than above left */
    near_words level;    /* the cell equals the one before it on its diagonal */
    near_words differs;
    /* The edits on the diagonal so far, in binary, from a start that overflows after k. */
    near_words count[NEAR_COUNT_BITS], too_many;
} diagonal_row;

/* Myers' step (core/near/myers.c) with text and pattern exchanged, in the form that Hyyrö gave it
 * for a band. Returns the diagonals on which the cell is one more than the one before. A cell never
 * falls along its diagonal, so counting those gives its value. */
VEC_OP near_words next_diagonal_row(diagonal_row *row, const uint64_t *strip, rk_edit_kinds kinds) {
    const near_words differs = load_near_words(strip);
    near_words gratis = ~differs;

    if (kinds == RK_BY_CHANGES)
        return differs;
    /* A swap looks at the diagonals beside its own, and beyond the lane takes them to match. */
    if (kinds == RK_BY_GAPS_AND_SWAPS)
        gratis |= ~(row->level | differs << 1 | row->differs >> 1);
    row->differs = differs;
    row->level = (((gratis & row->up) + row->up) ^ row->up) | gratis | row->down;
    const near_words gain = row->down | ~(row->level | row->up), loss = row->level & row->up;
    row->down = row->level >> 1 & gain;
    row->up = loss | ~(row->level >> 1 | gain);
    return ~row->level;
}

/* Two rows at a time, because the lowest bit can take both with one carry. */
VEC_OP void count_edits(diagonal_row *row, near_words first, near_words second, size_t count_bits) {
    near_words carry = (first & second) | ((first ^ second) & row->count[0]);

    row->count[0] ^= first ^ second;
    RK_UNROLLED
    for (size_t bit = 1; bit < count_bits; bit++) {
        const near_words before = row->count[bit];
        row->count[bit] = before ^ carry;
        carry &= before;
    }
    row->too_many |= carry;
}

/* Goes on by the symbol at `numbers`, or by that and the next. */
VEC_OP void follow_symbols(diagonal_row *rows, size_t chains, const uint64_t *words, size_t pitch,
                           const uint16_t *numbers, bool both, rk_edit_kinds kinds,
                           size_t count_bits) {
    RK_UNROLLED
    for (size_t c = 0; c < chains; c++, words += NEAR_VEC_LANES) {
        const near_words first = next_diagonal_row(&rows[c], words + numbers[0] * pitch, kinds);
        const near_words second =
            both ? next_diagonal_row(&rows[c], words + numbers[1] * pitch, kinds) : (near_words){0};
        count_edits(&rows[c], first, second, count_bits);
    }
}

VEC_OP bool follow_diagonals_by(const rk_strips *strips, const rk_lane_pattern *pattern,
                                rk_edit_kinds kinds, size_t lanes, uint64_t *restrict near,
                                size_t count_bits, size_t chains) {
    diagonal_row top = {.level = ~(near_words){0}};
    near_words any = {0};

    RK_UNROLLED
    for (size_t bit = 0; bit < count_bits; bit++)
        top.count[bit] += (uint64_t)(pattern->k >> bit & 1) - 1;
    for (size_t lane = 0; lane < lanes; lane += chains * NEAR_VEC_LANES) {
        diagonal_row rows[NEAR_CHAINS] = {top, top, top, top};
        const uint64_t *const words = strips->words + lane;

        if (pattern->len % 2)
            follow_symbols(rows, chains, words, strips->pitch, pattern->strips, false, kinds,
                           count_bits);
        for (size_t i = pattern->len % 2; i < pattern->len; i += 2)
            follow_symbols(rows, chains, words, strips->pitch, pattern->strips + i, true, kinds,
                           count_bits);
        RK_UNROLLED
        for (size_t c = 0; c < chains; c++) {
            const near_words within = ~rows[c].too_many;
            memcpy(near + lane + c * NEAR_VEC_LANES, &within, sizeof within);
            any |= within;
        }
    }
    return vec_zero_bits((vec)any) != rk_low_bits(VEC_LEN);
}

VEC_OP bool follow_diagonals_counting(const rk_strips *strips, const rk_lane_pattern *pattern,
                                      rk_edit_kinds kinds, size_t lanes, uint64_t *near,
                                      size_t chains) {
    if (pattern->k < 1 << 2)
        return follow_diagonals_by(strips, pattern, kinds, lanes, near, 2, chains);
    if (pattern->k < 1 << 3)
        return follow_diagonals_by(strips, pattern, kinds, lanes, near, 3, chains);
    return follow_diagonals_by(strips, pattern, kinds, lanes, near, NEAR_COUNT_BITS, chains);
}

/* A short row fills one vector. Only AVX-512 has the registers for all chains of the longer step.
 */
VEC_OP bool follow_diagonals_in_chains(const rk_strips *strips, const rk_lane_pattern *pattern,
                                       rk_edit_kinds kinds, size_t lanes, uint64_t *near) {
    const size_t chains = kinds == RK_BY_CHANGES || VEC_LEN == 64 ? NEAR_CHAINS : NEAR_CHAINS / 2;
    return lanes <= NEAR_VEC_LANES
               ? follow_diagonals_counting(strips, pattern, kinds, lanes, near, 1)
               : follow_diagonals_counting(strips, pattern, kinds, lanes, near, chains);
}

KERNEL bool kernel_follow_diagonals(const rk_strips *strips, const rk_lane_pattern *pattern,
                                    rk_edit_kinds kinds, size_t lanes,
                                    uint64_t near[RK_NEAR_LANES]) {
    if (kinds == RK_BY_CHANGES)
        return follow_diagonals_in_chains(strips, pattern, RK_BY_CHANGES, lanes, near);
    if (kinds == RK_BY_GAPS)
        return follow_diagonals_in_chains(strips, pattern, RK_BY_GAPS, lanes, near);
    return follow_diagonals_in_chains(strips, pattern, RK_BY_GAPS_AND_SWAPS, lanes, near);
}

static const rk_near_kernels near_kernels = {kernel_keep_last_bytes, kernel_mark_planes,
                                             kernel_cut_strips, kernel_follow_diagonals};
