/* Lists as bits, from the low end of each byte: the blocks' shift, the code's order, and then the
 * number of blocks passed over before each one, in the exponential Golomb code of that order. That
 * code makes the most of the clusters in which words come. */
#include "core/index/list.h"

enum { SHIFT_BITS = 3, ORDER_BITS = 4, HEADER_BITS = SHIFT_BITS + ORDER_BITS };

static size_t choose_shift(size_t count, rk_list_scale scale) {
    size_t shift = 0;
    for (size_t rare = scale.cells / 128 + 4;
         count > rare && scale.digits_per_cell << shift < 4096 && shift < 7; rare = rare * 4 / 2)
        shift++;
    return shift;
}

/* Replaces the cells by the gaps between their blocks. Returns how many blocks there are. */
static size_t to_gaps(uint16_t *cells, size_t count, size_t shift, size_t *gap_bits) {
    size_t blocks = 0, bits = 0, next = 0;
    for (size_t i = 0; i < count; i++) {
        const size_t after = ((size_t)cells[i] >> shift) + 1;
        const size_t step = after - next;
        cells[blocks] = (uint16_t)(step - 1);
        blocks += step > 0;
        bits += rk_highest_bit(step | 1);
        next = after;
    }
    *gap_bits = bits;
    return blocks;
}

size_t rk_list_write(uint16_t *cells, size_t count, rk_list_scale scale, uint8_t *out) {
    const size_t shift = choose_shift(count, scale);
    size_t gap_bits;
    const size_t blocks = to_gaps(cells, count, shift, &gap_bits);
    if (blocks > (scale.cells >> shift) / 4 + 8)
        return 0;

    const size_t order = rk_min((gap_bits + blocks / 2) / rk_max(blocks, 1), 15);
    uint64_t word = shift | order << SHIFT_BITS;
    size_t filled = HEADER_BITS, len = 0;
    for (size_t i = 0; i < blocks; i++) {
        const uint64_t value = cells[i] + ((uint64_t)1 << order);
        const size_t width = rk_highest_bit(value), zeros = width - order;
        word |= ((value ^ (uint64_t)1 << width) << 1 | 1) << (filled + zeros);
        filled += zeros + 1 + width;
        const uint64_t stored = rk_little_endian(word);
        memcpy(out + len, &stored, sizeof stored);
        len += filled / 8;
        word >>= filled & ~(size_t)7;
        filled %= 8;
    }
    return len + (filled > 0);
}

static size_t shift_of(rk_bytes list) {
    return list.data[0] & rk_low_bits(SHIFT_BITS);
}

static size_t order_of(rk_bytes list) {
    return list.data[0] >> SHIFT_BITS & rk_low_bits(ORDER_BITS);
}

bool rk_list_read(rk_host *host, rk_bytes list, rk_range part, rk_ranges *out) {
    if (list.len == 0)
        return rk_ranges_add(host, out, part);
    const size_t shift = shift_of(list), order = order_of(list);
    const size_t len = rk_min(list.len, RK_MAX_LIST_LEN);
    if (!rk_ranges_reserve(host, out, len * 8 / (order + 1)))
        return false;

    int64_t next = part.first;
    for (size_t bit = HEADER_BITS; bit / 8 < len;) {
        const uint64_t word = rk_load_up_to8(list.data + bit / 8, len - bit / 8) >> bit % 8;
        if (!(word & rk_low_bits(RK_CELL_BITS + 1)))
            break;
        const size_t zeros = rk_lowest_bit(word), width = zeros + order;
        const uint64_t top = (uint64_t)1 << width;
        const uint64_t gap = (top | (word >> (zeros + 1) & (top - 1))) - ((uint64_t)1 << order);
        const int64_t first = next + (int64_t)(gap << shift);
        if (first > part.last)
            break;
        next = first + ((int64_t)1 << shift);
        rk_ranges_push(out, rk_overlap((rk_range){first, next - 1}, part));
        bit += zeros + 1 + width;
    }
    return true;
}

size_t rk_list_reach(rk_bytes list) {
    if (list.len == 0)
        return SIZE_MAX;
    return rk_min(list.len, RK_MAX_LIST_LEN) * 8 / (order_of(list) + 3) << shift_of(list);
}
