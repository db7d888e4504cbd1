/* Lists as bits, from the low end of each byte: the blocks' shift, the code's order, and then the
 * number of blocks passed over before each one. The code is an exponential Golomb code that widens
 * at every second step, which suits both the clusters in which words come and the even spread of
 * ids. */
#include "core/index/list.h"

enum {
    SHIFT_BITS = 3,
    ORDER_BITS = 4,
    HEADER_BITS = SHIFT_BITS + ORDER_BITS,
    MAX_SHIFT = (1 << SHIFT_BITS) - 1,
    MAX_ORDER = (1 << ORDER_BITS) - 1,

    /* A window in at most one cell of so many is rare, and listed by the cell. The blocks double
     * each time it is twice as common, until one is a page of the table. */
    RARE_ODDS = 64,
    LARGEST_BLOCK_BYTES = 4096,
    /* In text that is mostly hashes or ids nearly every window is very rare, yet comes often. To
     * list them all by the cell would add a fifth to the size. */
    ID_ODDS = 128,
    OFTEN = 16,
    SHIFT_FOR_IDS = 2,

    SAMPLED_GAPS = 32,
    WIDTHS_AHEAD = 256,
    FEW_CELLS = 4, /* are rare in any part */
};

static size_t choose_shift(rk_list_writer *writer, size_t count) {
    const size_t rare = writer->cells / RARE_ODDS + FEW_CELLS;
    const size_t like_an_id = writer->cells / ID_ODDS + FEW_CELLS;
    size_t shift = 0;

    writer->postings += count;
    writer->id_postings += count >= OFTEN && count <= like_an_id ? count : 0;
    const bool among_ids = count >= OFTEN && writer->id_postings > writer->postings / 3;
    while ((count > rare << shift || (among_ids && shift < SHIFT_FOR_IDS)) && shift < MAX_SHIFT &&
           writer->bytes_per_cell << shift < LARGEST_BLOCK_BYTES)
        shift++;
    return shift;
}

/* Replaces the cells by the gaps between their blocks. Returns how many blocks there are. */
static size_t to_gaps(uint16_t *cells, size_t count, size_t shift) {
    size_t blocks = 0, next = 0;
    for (size_t i = 0; i < count; i++) {
        const size_t after = ((size_t)cells[i] >> shift) + 1;
        const size_t step = after - next;
        cells[blocks] = (uint16_t)(step - 1);
        blocks += step > 0;
        next = after;
    }
    return blocks;
}

/* The mean length of some gaps, rounded mostly up, is within a percent of the best order. */
static size_t choose_order(const uint16_t *gaps, size_t count) {
    size_t eighths = 0, taken = 0;
    for (size_t i = 0; i < count; i += 1 + count / SAMPLED_GAPS, taken++)
        eighths += 8 * rk_highest_bit(gaps[i] + 1u) + 7;
    return rk_min(eighths / rk_max(8 * taken, 1), MAX_ORDER);
}

static size_t write_gaps(const uint16_t *gaps, size_t count, size_t shift, size_t order,
                         uint8_t *out) {
    uint64_t word = shift | order << SHIFT_BITS;
    size_t filled = HEADER_BITS, len = 0;
    uint8_t widths[WIDTHS_AHEAD];

    for (size_t i = 0; i < count; i++) {
        /* On x86 a bit scan waits for its register's old value, and here would wait for `word`. */
        for (size_t k = 0; i % WIDTHS_AHEAD == 0 && k < rk_min(count - i, WIDTHS_AHEAD); k++)
            widths[k] = (uint8_t)(rk_highest_bit(gaps[i + k] + ((uint64_t)2 << order)) - 1);
        const uint64_t value = gaps[i] + ((uint64_t)2 << order);
        const size_t width = widths[i % WIDTHS_AHEAD];
        const size_t zeros = 2 * (width - order) + (size_t)(value >> width & 1);
        word |= ((value & (((uint64_t)1 << width) - 1)) << 1 | 1) << (filled + zeros);
        filled += zeros + 1 + width;
        const uint64_t stored = rk_little_endian(word);
        memcpy(out + len, &stored, sizeof stored);
        len += filled / 8;
        word >>= filled & ~(size_t)7;
        filled %= 8;
    }
    len += filled > 0;
    if (len == RK_ONE_CELL_LEN)
        out[len++] = 0;
    return len;
}

size_t rk_list_write(rk_list_writer *writer, uint16_t *cells, size_t count, uint8_t *out) {
    if (cells[0] == cells[count - 1]) {
        out[0] = (uint8_t)cells[0];
        out[1] = (uint8_t)(cells[0] >> 8);
        return RK_ONE_CELL_LEN;
    }
    const size_t shift = choose_shift(writer, count);
    const size_t blocks = to_gaps(cells, count, shift);

    /* A list of more than half the blocks would cost a bit for each, and rule out too few. */
    if (blocks > (writer->cells >> shift) / 2 + FEW_CELLS)
        return 0;
    return write_gaps(cells, blocks, shift, choose_order(cells, blocks), out);
}

static size_t shift_of(rk_bytes list) {
    return list.data[0] & MAX_SHIFT;
}

static size_t order_of(rk_bytes list) {
    return list.data[0] >> SHIFT_BITS & MAX_ORDER;
}

/* Adds what `cells` has in common with the ranges from `within` to `end`. Returns the first of them
 * that goes on beyond it. */
static inline const rk_range *keep_common(rk_range cells, const rk_range *within,
                                          const rk_range *end, rk_ranges *out) {
    for (; within < end && within->first <= cells.last; within++) {
        if (within->last >= cells.first)
            rk_ranges_push(out, rk_overlap(cells, *within));
        if (within->last > cells.last)
            break;
    }
    return within;
}

/* The next code's zeros are mostly in the word at hand, and so need not wait for a load. */
static void read_gaps(rk_bytes list, rk_range part, const rk_range *within, const rk_range *end,
                      rk_ranges *out) {
    const size_t shift = shift_of(list), order = order_of(list);
    uint64_t rest = 0;
    int64_t next = part.first;

    for (size_t bit = HEADER_BITS; within < end && bit / 8 < list.len;) {
        const uint64_t word = rk_load_up_to8(list.data + bit / 8, list.len - bit / 8) >> bit % 8;
        if (__builtin_expect(!(rest & UINT32_MAX), 0) && !((rest = word) & UINT32_MAX))
            return;
        const size_t zeros = rk_lowest_bit(rest), width = order + zeros / 2;
        const uint64_t low = word >> (zeros + 1) & (((uint64_t)1 << width) - 1);
        const uint64_t gap = ((uint64_t)(2 + zeros % 2) << width | low) - ((uint64_t)2 << order);
        const int64_t first = next + (int64_t)(gap << shift);
        if (first > part.last)
            return;
        next = first + ((int64_t)1 << shift);
        if (next > within->first)
            within = keep_common(rk_overlap((rk_range){first, next - 1}, part), within, end, out);
        bit += zeros + 1 + width;
        rest = word >> (zeros + 1 + width);
    }
}

bool rk_list_read(rk_host *host, rk_bytes list, rk_range part, const rk_ranges *wanted,
                  rk_ranges *out) {
    const rk_range *const within = wanted->range + rk_ranges_find(wanted, part.first);
    const size_t beyond = rk_min(rk_ranges_find(wanted, part.last) + 1, wanted->count);
    const rk_range *const end = wanted->range + beyond;
    const bool has_gaps = list.len != 0 && list.len != RK_ONE_CELL_LEN;
    const size_t blocks = has_gaps ? list.len * 8 / (order_of(list) + 1) : 1;

    if (!rk_ranges_reserve(host, out, blocks + (size_t)(end - within)))
        return false;
    if (has_gaps) {
        read_gaps(list, part, within, end, out);
        return true;
    }
    const int64_t cell = list.len ? part.first + (list.data[0] | list.data[1] << 8) : 0;
    const rk_range cells = list.len ? rk_overlap((rk_range){cell, cell}, part) : part;
    if (!rk_is_empty(cells))
        keep_common(cells, within, end, out);
    return true;
}

size_t rk_list_reach(rk_bytes list) {
    if (list.len == 0)
        return SIZE_MAX;
    if (list.len == RK_ONE_CELL_LEN)
        return 1;
    return (list.len * 8 / (order_of(list) + 2) + 1) << shift_of(list);
}
