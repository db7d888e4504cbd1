/* Kernels that rule out starts for a whole set of patterns. */

#define PREFETCHED_AHEAD 2048 /* bytes, which take about as long to search as memory to answer */

VEC_OP uint64_t set_sieve_block(const rk_set_sieve *sieve, const uint8_t *text, size_t count) {
    const vec half = vec_splat(0x0F);
    uint64_t ruled_out = 0;
    FOR_EACH_PART(i) {
        vec groups = vec_splat(0xFF);
        RK_UNROLLED
        for (size_t p = 0; p < RK_SET_PROBES; p++) {
            const vec seen = block_part(text + sieve->offset[p], count, i);
            const vec low = vec_lookup(sieve->low[p], vec_and(seen, half));
            const vec high = vec_lookup(sieve->high[p], vec_and(lanes_shift_right(seen, 4), half));
            groups = vec_and(groups, vec_and(low, high));
        }
        ruled_out |= vec_zero_bits(groups) << i * VEC_LEN;
    }
    return ~ruled_out & rk_low_bits(count);
}

VEC_OP uint64_t plain_sieve_block(const rk_set_sieve *sieve, const uint8_t *text, size_t count) {
    uint64_t possible = 0;
    FOR_EACH_PART(i) {
        vec differences = vec_splat(0);
        RK_UNROLLED
        for (size_t p = 0; p < RK_SET_PROBES; p++) {
            const vec seen = block_part(text + sieve->offset[p], count, i);
            differences = vec_or(differences, vec_xor(seen, vec_splat(sieve->byte[p])));
        }
        possible |= vec_zero_bits(differences) << i * VEC_LEN;
    }
    return possible & rk_low_bits(count);
}

/* Stores the starts of block `index`, and returns its bit if there are any. */
VEC_OP uint64_t store_starts(uint64_t *starts, size_t index, uint64_t bits) {
    starts[index] = bits;
    return (uint64_t)(bits != 0) << index;
}

/* Lists the starts of the `busy` blocks, and returns how many they are. */
VEC_OP size_t list_busy_blocks(const uint64_t *starts, uint64_t busy, uint16_t *places) {
    size_t count = 0;
    for (; busy; busy &= busy - 1) {
        const size_t index = rk_lowest_bit(busy);
        list_bits(places + count, starts[index], index * RK_BLOCK);
        count += rk_count_bits(starts[index]);
    }
    return count;
}

KERNEL size_t kernel_set_sieve(const rk_set_sieve *restrict sieve, const uint8_t *text,
                               size_t count, uint16_t *restrict places) {
    uint64_t starts[RK_SET_BATCH / RK_BLOCK], busy = 0;
    size_t index = 0;
    for (; !sieve->is_mixed && count > RK_BLOCK; text += RK_BLOCK, count -= RK_BLOCK) {
        rk_prefetch(text, PREFETCHED_AHEAD);
        busy |= store_starts(starts, index++, plain_sieve_block(sieve, text, RK_BLOCK));
    }
    for (; count > RK_BLOCK; text += RK_BLOCK, count -= RK_BLOCK) {
        rk_prefetch(text, PREFETCHED_AHEAD);
        busy |= store_starts(starts, index++, set_sieve_block(sieve, text, RK_BLOCK));
    }
    busy |= store_starts(starts, index, set_sieve_block(sieve, text, count));
    return list_busy_blocks(starts, busy, places);
}

/* Cells are collected in a register, because storing each takes longer than finding it. */
#define CELL_ROW (VEC_LEN < 16 ? VEC_LEN : 16)

/* Writes the cell of the window at every `step` bytes, and 0, which rules nothing out, between
 * them. Plain loads fetch cells faster than the gather instructions do. */
VEC_OP void read_cells(const rk_set_filter *filter, size_t step, size_t load_len,
                       const uint8_t *text, size_t len, size_t count, uint8_t *restrict verdicts) {
    const rk_window_hasher hasher = filter->hasher;
    const uint8_t *const cells = filter->cells;
    const unsigned shift = 64 - filter->cell_bits;
    const size_t whole_loads = len < load_len ? 0 : rk_min(count, len - load_len + 1);
    size_t at = 0;

    for (; at + CELL_ROW <= whole_loads; at += CELL_ROW) {
        uint8_t __attribute__((vector_size(CELL_ROW))) row = {0};
        rk_prefetch(text, at + PREFETCHED_AHEAD);
        _Pragma("GCC unroll 16") for (size_t i = 0; i < CELL_ROW; i += step) row[i] =
            cells[rk_window_hash(&hasher, text + at + i, load_len) >> shift];
        memcpy(verdicts + at, &row, sizeof row);
    }
    for (; at < count; at += step) {
        const uint64_t cell = cells[rk_window_hash(&hasher, text + at, len - at) >> shift];
        memcpy(verdicts + at, &(uint64_t){rk_little_endian(cell)}, step);
    }
}

VEC_OP void read_cells_by_step(const rk_set_filter *filter, size_t load_len, const uint8_t *text,
                               size_t len, size_t count, uint8_t *verdicts) {
    if (filter->step == 1)
        read_cells(filter, 1, load_len, text, len, count, verdicts);
    else if (filter->step == 2)
        read_cells(filter, 2, load_len, text, len, count, verdicts);
    else
        read_cells(filter, 4, load_len, text, len, count, verdicts);
}

/* A start is ruled out if, for any j, the window j bytes after it has bit j of its group. Shifting
 * whole lanes spoils only bits that are too high to be the first of a group. */
VEC_OP uint64_t set_filter_block(const rk_set_filter *filter, size_t planes, const uint8_t *text,
                                 size_t count, const uint8_t *verdicts) {
    uint64_t possible = 0;
    FOR_EACH_PART(i) {
        const vec selector = block_part(text + filter->selector, count, i);
        const vec first_bit = vec_lookup(filter->first_bit, vec_and(selector, vec_splat(0x0F)));
        vec ruled_out = vec_load(verdicts + i * VEC_LEN);
        RK_UNROLLED
        for (size_t j = 1; j < planes; j++)
            ruled_out =
                vec_or(ruled_out, lanes_shift_right(vec_load(verdicts + i * VEC_LEN + j), (int)j));
        possible |= vec_zero_bits(vec_and(ruled_out, first_bit)) << i * VEC_LEN;
    }
    return possible & rk_low_bits(count);
}

/* Decides the first `blocks` blocks of starts, which are whole. */
VEC_OP uint64_t set_filter_blocks(const rk_set_filter *restrict filter, size_t planes,
                                  const uint8_t *text, size_t blocks, const uint8_t *verdicts,
                                  uint64_t *restrict starts) {
    uint64_t busy = 0;
    for (size_t index = 0, from = 0; index < blocks; index++, from += RK_BLOCK) {
        busy |=
            store_starts(starts, index,
                         set_filter_block(filter, planes, text + from, RK_BLOCK, verdicts + from));
    }
    return busy;
}

VEC_OP uint64_t set_filter_blocks_by_planes(const rk_set_filter *filter, const uint8_t *text,
                                            size_t blocks, const uint8_t *verdicts,
                                            uint64_t *starts) {
    switch (filter->planes) {
    case 1:
        return set_filter_blocks(filter, 1, text, blocks, verdicts, starts);
    case 2:
        return set_filter_blocks(filter, 2, text, blocks, verdicts, starts);
    case 4:
        return set_filter_blocks(filter, 4, text, blocks, verdicts, starts);
    case 3:
        return set_filter_blocks(filter, 3, text, blocks, verdicts, starts);
    case 6:
        return set_filter_blocks(filter, 6, text, blocks, verdicts, starts);
    default:
        return set_filter_blocks(filter, 8, text, blocks, verdicts, starts);
    }
}

KERNEL size_t kernel_set_filter(const rk_set_filter *restrict filter, const uint8_t *text,
                                size_t len, size_t count, uint16_t *restrict places) {
    uint64_t starts[RK_SET_BATCH / RK_BLOCK];
    _Alignas(RK_BLOCK) uint8_t verdicts[RK_SET_BATCH + RK_SET_PLANES + RK_BLOCK];
    const size_t offset = filter->offset, windows = count + filter->planes - 1;
    const size_t blocks = (count - 1) / RK_BLOCK, last = blocks * RK_BLOCK;

    memset(verdicts + windows, 0, RK_BLOCK);
    if (filter->hasher.second)
        read_cells_by_step(filter, RK_WIDE_WINDOW, text + offset, len - offset, windows, verdicts);
    else
        read_cells_by_step(filter, 8, text + offset, len - offset, windows, verdicts);
    const uint64_t busy = set_filter_blocks_by_planes(filter, text, blocks, verdicts, starts) |
                          store_starts(starts, blocks,
                                       set_filter_block(filter, filter->planes, text + last,
                                                        count - last, verdicts + last));
    return list_busy_blocks(starts, busy, places);
}
