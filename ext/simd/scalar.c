/* The portable tier, whose vector is a 64-bit word. It also documents the vocabulary that every
 * tier defines before it includes tier.h. Bit i of a mask stands for byte i. */
#include "simd/kernels.h"

#define TIER_KERNELS rk_scalar_kernels
#define TIER_NAME "scalar"
#define TIER_TARGET
#define VEC_LEN 8
#define VEC_OP RK_SPECIALIZED TIER_TARGET

typedef uint64_t vec;

VEC_OP vec vec_load(const uint8_t *bytes) {
    return rk_load8(bytes);
}

/* Reads `len` bytes, fewer than VEC_LEN. The others are 0. */
VEC_OP vec vec_load_partial(const uint8_t *bytes, size_t len) {
    return rk_load_up_to8(bytes, len);
}

VEC_OP void vec_store(uint8_t *out, vec v) {
    const uint64_t word = rk_little_endian(v);
    memcpy(out, &word, sizeof word);
}

VEC_OP vec vec_splat(uint8_t byte) {
    return byte * RK_EACH_BYTE;
}

VEC_OP vec vec_and(vec a, vec b) {
    return a & b;
}

VEC_OP vec vec_or(vec a, vec b) {
    return a | b;
}

VEC_OP vec vec_xor(vec a, vec b) {
    return a ^ b;
}

/* The multiplication lines the eight top bits up in the highest byte. */
VEC_OP uint64_t swar_top_bits(vec v) {
    return (v & vec_splat(0x80)) * UINT64_C(0x0002040810204081) >> 56;
}

/* Sets the top bit of just the bytes that are not 0. */
VEC_OP vec swar_flag_nonzero(vec v) {
    const vec low = vec_splat(0x7F);
    return ((v & low) + low) | v;
}

/* The mask of the bytes that are 0. */
VEC_OP uint64_t vec_zero_bits(vec v) {
    return swar_top_bits(~swar_flag_nonzero(v));
}

/* A vector that is 0 in just the bytes where `a` or `b` is. */
VEC_OP vec vec_join_zeros(vec a, vec b) {
    return swar_flag_nonzero(a) & swar_flag_nonzero(b) & vec_splat(0x80);
}

/* Sets the top bit of just the bytes in the range. */
VEC_OP vec swar_flag_range(vec v, uint8_t first, uint8_t last) {
    const vec low = v & vec_splat(0x7F);
    const vec from_first = low + vec_splat((uint8_t)(0x80 - (first & 0x7F)));
    const vec after_last = low + vec_splat((uint8_t)(0x7F - (last & 0x7F)));
    return from_first & ~after_last & (first < 0x80 ? ~v : v);
}

/* The mask of the bytes from `first` to `last`, which are both ASCII or both not, and not all of
 * ASCII. */
VEC_OP uint64_t vec_range_bits(vec v, uint8_t first, uint8_t last) {
    return swar_top_bits(swar_flag_range(v, first, last));
}

/* 0xFF in those bytes, and 0 in the others. */
VEC_OP vec vec_in_range(vec v, uint8_t first, uint8_t last) {
    return (swar_flag_range(v, first, last) >> 7 & vec_splat(1)) * 0xFF;
}

/* Stores the bytes in the mask side by side, and returns how many. May write VEC_LEN bytes. */
VEC_OP size_t vec_compress(uint8_t *out, vec v, uint64_t bits) {
    uint8_t bytes[VEC_LEN];
    vec_store(bytes, v);
    return rk_compress_bytes(out, bytes, VEC_LEN, bits);
}

/* Replaces each byte, which is below 16, with that entry of `table`. */
VEC_OP vec vec_lookup(const uint8_t table[16], vec indexes) {
    vec found = 0;
    for (int shift = 0; shift < 64; shift += 8)
        found |= (vec)table[indexes >> shift & 0xF] << shift;
    return found;
}

/* The lanes_ operations see a vector as 64-bit numbers. */

VEC_OP vec lanes_load(const uint64_t *numbers) {
    return *numbers;
}

VEC_OP void lanes_store(uint64_t *out, vec v) {
    *out = v;
}

VEC_OP vec lanes_splat(uint64_t number) {
    return number;
}

VEC_OP vec lanes_add(vec a, vec b) {
    return a + b;
}

/* Both factors are below 2^32. */
VEC_OP vec lanes_multiply(vec a, vec b) {
    return a * b;
}

VEC_OP vec lanes_shift_right(vec v, int count) {
    return v >> count;
}

/* Byte `index` of each lane, counted from the lowest. */
VEC_OP vec lanes_byte(vec v, int index) {
    return v >> 8 * index & 0xFF;
}

/* Sets `bit` in those lanes of `marks` where `a` equals `b`. */
VEC_OP vec lanes_mark_equal(vec marks, vec a, vec b, vec bit) {
    return a == b ? marks | bit : marks;
}

#include "simd/tier.h"
