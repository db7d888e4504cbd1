/* Bit counting and little-endian loads, for the kernels and the code around them. */
#ifndef RK_SIMD_BITS_H
#define RK_SIMD_BITS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* For a function whose callers pass constants, so that each gets a loop of its own. */
#define RK_SPECIALIZED static inline __attribute__((always_inline))
/* For a loop that needs all the registers, or whose setting up its caller should not pay for. */
#define RK_APART static __attribute__((noinline))
#define RK_UNROLLED _Pragma("GCC unroll 8")
#define RK_COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

static inline size_t rk_min(size_t a, size_t b) {
    return a < b ? a : b;
}

static inline size_t rk_max(size_t a, size_t b) {
    return a > b ? a : b;
}

static inline size_t rk_count_bits(uint64_t bits) {
    return (size_t)__builtin_popcountll(bits);
}

/* `bits` must not be 0. */
static inline size_t rk_lowest_bit(uint64_t bits) {
    return (size_t)__builtin_ctzll(bits);
}

/* `bits` must not be 0. */
static inline size_t rk_highest_bit(uint64_t bits) {
    return (size_t)(63 - __builtin_clzll(bits));
}

/* The lowest `count` bits, or all 64. */
static inline uint64_t rk_low_bits(size_t count) {
    return count < 64 ? ((uint64_t)1 << count) - 1 : UINT64_MAX;
}

#define RK_EACH_BYTE UINT64_C(0x0101010101010101)
#define RK_HIGH_BITS (0x80 * RK_EACH_BYTE)

/* Sets the high bit of just those bytes of a word that equal `byte`. */
static inline uint64_t rk_bytes_equal(uint64_t word, uint8_t byte) {
    const uint64_t difference = word ^ byte * RK_EACH_BYTE;
    return ~(((difference & ~RK_HIGH_BITS) + ~RK_HIGH_BITS) | difference) & RK_HIGH_BITS;
}

/* 2^64 over the golden ratio. The high bits of a product with it depend on all of the factor's. */
#define RK_GOLDEN UINT64_C(0x9E3779B97F4A7C15)

/* A hash of `bits` bits, from 1 to 32, for tables in which a collision costs little. */
static inline uint32_t rk_scatter(uint32_t number, unsigned bits) {
    return (uint32_t)(number * UINT32_C(0x9E3779B1)) >> (32 - bits);
}

/* Converts a word between this CPU's byte order and little-endian, in either direction. */
static inline uint64_t rk_little_endian(uint64_t word) {
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    return __builtin_bswap64(word);
#else
    return word;
#endif
}

static inline uint64_t rk_load8(const uint8_t *bytes) {
    uint64_t word;
    memcpy(&word, bytes, sizeof word);
    return rk_little_endian(word);
}

static inline uint64_t rk_load4(const uint8_t *bytes) {
    uint64_t word = 0;
    memcpy(&word, bytes, 4);
    return rk_little_endian(word);
}

/* Loads `len` bytes, or 8 if there are more, and reads no other. The rest of the word is 0. */
static inline uint64_t rk_load_up_to8(const uint8_t *bytes, size_t len) {
    if (len >= 8)
        return rk_load8(bytes);
    if (len >= 4)
        return rk_load4(bytes) | rk_load4(bytes + len - 4) << 8 * (len - 4);
    if (len == 0)
        return 0;
    return bytes[0] | (uint64_t)bytes[len / 2] << 8 * (len / 2) |
           (uint64_t)bytes[len - 1] << 8 * (len - 1);
}

/* Hints that `bytes[offset]` is wanted soon. It may lie beyond the buffer, and is not read. */
static inline void rk_prefetch(const void *bytes, size_t offset) {
    // NOLINTNEXTLINE(performance-no-int-to-ptr): a pointer may not be formed beyond its buffer
    __builtin_prefetch((const void *)((uintptr_t)bytes + offset));
}

/* Copies those of `len` bytes whose bit is set, and returns how many. May write all `len`. */
static inline size_t rk_compress_bytes(uint8_t *out, const uint8_t *bytes, size_t len,
                                       uint64_t bits) {
    size_t count = 0;
    RK_UNROLLED
    for (size_t i = 0; i < len; i++) {
        out[count] = bytes[i];
        count += bits >> i & 1;
    }
    return count;
}

#endif
