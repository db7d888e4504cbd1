/* The vocabulary widened to a block of 64 bytes, which is one vector or several. */

#define BLOCK_PARTS (RK_BLOCK / VEC_LEN)
#define FOR_EACH_PART(i)                                                                           \
    RK_UNROLLED                                                                                    \
    for (size_t i = 0; (i) < BLOCK_PARTS; (i)++)

typedef struct {
    vec part[BLOCK_PARTS];
} block;

#ifndef VEC_HAS_LOAD_SHIFTED
/* The vector at `bytes` + `shift`, which is below RK_BLOCK. A tier that has a faster way defines
 * its own, which may read two whole blocks at `bytes`. */
VEC_OP vec vec_load_shifted(const uint8_t *bytes, size_t shift) {
    return vec_load(bytes + shift);
}
#endif

#ifndef VEC_HAS_LIST_BITS
/* Writes `base` plus the position of each set bit, and may write RK_BLOCK numbers. Four at a time,
 * because the end of a loop over single bits would be mispredicted for every block. */
VEC_OP void list_bits(uint16_t *out, uint64_t bits, size_t base) {
    do {
        RK_UNROLLED
        for (size_t i = 0; i < 4; i++, bits &= bits - 1)
            *out++ = (uint16_t)(base + rk_lowest_bit(bits | (uint64_t)1 << 63));
    } while (bits);
}
#endif

/* A tier may also define VEC_HAS_LOOKUP64 and `vec_lookup64(table, v)`, which replaces each byte b
 * with `table[b % 64]`. Without it, the draft kernel looks up one character at a time, and
 * there is no skim kernel, which alone needs the next two operations. */
#ifdef VEC_HAS_LOOKUP64
#ifndef VEC_HAS_ANY_BITS
/* The mask of the bytes that have any of the `wanted` bits. */
VEC_OP uint64_t vec_any_bits(vec v, uint8_t wanted) {
    return vec_zero_bits(vec_and(v, vec_splat(wanted))) ^ rk_low_bits(VEC_LEN);
}
#endif

#ifndef VEC_HAS_NONZERO_LANES
/* A bit for each lane that is not 0. */
VEC_OP uint64_t lanes_nonzero_bits(vec v) {
    const uint64_t zeros = vec_zero_bits(v);
    uint64_t bits = 0;
    RK_UNROLLED
    for (size_t lane = 0; lane < VEC_LEN / 8; lane++)
        bits |= (uint64_t)((uint8_t)(zeros >> 8 * lane) != 0xFF) << lane;
    return bits;
}
#endif
#endif

/* Vector `i` of a block of which only `len` bytes may be read. The others are 0. */
VEC_OP vec block_part(const uint8_t *bytes, size_t len, size_t i) {
    const size_t offset = i * VEC_LEN;
    if (len >= offset + VEC_LEN)
        return vec_load(bytes + offset);
    return i == 0 || len > offset ? vec_load_partial(bytes + offset, len - offset) : vec_splat(0);
}

VEC_OP block block_load(const uint8_t *bytes, size_t len) {
    block loaded;
    FOR_EACH_PART(i)
        loaded.part[i] = block_part(bytes, len, i);
    return loaded;
}

VEC_OP void block_store(uint8_t *out, const block *b) {
    FOR_EACH_PART(i)
        vec_store(out + i * VEC_LEN, b->part[i]);
}

VEC_OP uint64_t block_range_bits(const block *b, uint8_t first, uint8_t last) {
    uint64_t bits = 0;
    FOR_EACH_PART(i)
        bits |= vec_range_bits(b->part[i], first, last) << i * VEC_LEN;
    return bits;
}

VEC_OP uint64_t block_continuation_bits(const block *b) {
    return block_range_bits(b, 0x80, 0xBF);
}

/* Writes the hit in any case and keeps it only if it has a window, because a branch here would
 * be mispredicted once for every window found. */
VEC_OP rk_hit *append_hit(rk_hit *out, size_t offset, uint64_t starts) {
    out->offset = offset;
    out->starts = starts;
    return out + (starts != 0);
}
