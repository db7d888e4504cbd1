/* The AVX2 tier. scalar.c says what each operation does. */
#include "simd/kernels.h"
#include "simd/packing.h"

#ifdef RK_X86_TIERS
#include <immintrin.h>

#define TIER_KERNELS rk_avx2_kernels
#define TIER_NAME "avx2"
#define TIER_TARGET __attribute__((target("avx2,bmi,bmi2,popcnt")))
#define VEC_LEN 32
#define VEC_OP RK_SPECIALIZED TIER_TARGET

typedef __m256i vec;

VEC_OP vec vec_load(const uint8_t *bytes) {
    return _mm256_loadu_si256((const void *)bytes);
}

VEC_OP __m128i half_load_partial(const uint8_t *bytes, size_t len) {
    const uint64_t high = len > 8 ? rk_load8(bytes + len - 8) >> 8 * (16 - len) : 0;
    return _mm_set_epi64x((long long)high, (long long)rk_load_up_to8(bytes, len));
}

VEC_OP vec vec_load_partial(const uint8_t *bytes, size_t len) {
    if (len < 16)
        return _mm256_set_m128i(_mm_setzero_si128(), half_load_partial(bytes, len));
    return _mm256_set_m128i(half_load_partial(bytes + 16, len - 16),
                            _mm_loadu_si128((const void *)bytes));
}

VEC_OP void vec_store(uint8_t *out, vec v) {
    _mm256_storeu_si256((void *)out, v);
}

VEC_OP vec vec_splat(uint8_t byte) {
    return _mm256_set1_epi8((char)byte);
}

VEC_OP vec vec_and(vec a, vec b) {
    return _mm256_and_si256(a, b);
}

VEC_OP vec vec_or(vec a, vec b) {
    return _mm256_or_si256(a, b);
}

VEC_OP vec vec_xor(vec a, vec b) {
    return _mm256_xor_si256(a, b);
}

VEC_OP uint64_t vec_zero_bits(vec v) {
    return (uint32_t)_mm256_movemask_epi8(_mm256_cmpeq_epi8(v, _mm256_setzero_si256()));
}

/* One bit need only be moved to the top. */
#define VEC_HAS_ANY_BITS
VEC_OP uint64_t vec_any_bits(vec v, uint8_t wanted) {
    if (wanted & (wanted - 1))
        return (uint32_t)~vec_zero_bits(vec_and(v, vec_splat(wanted)));
    return (uint32_t)_mm256_movemask_epi8(_mm256_slli_epi16(v, 7 - (int)rk_lowest_bit(wanted)));
}

VEC_OP vec vec_join_zeros(vec a, vec b) {
    return _mm256_min_epu8(a, b);
}

/* The range is moved to the bottom of the signed bytes, so that one comparison does. */
VEC_OP vec vec_in_range(vec v, uint8_t first, uint8_t last) {
    return _mm256_cmpgt_epi8(vec_splat((uint8_t)(0x81 + last - first)),
                             _mm256_add_epi8(v, vec_splat((uint8_t)(0x80 - first))));
}

VEC_OP uint64_t vec_range_bits(vec v, uint8_t first, uint8_t last) {
    const bool by_sign = first == 0x80 && last == 0xFF;
    return (uint32_t)_mm256_movemask_epi8(by_sign ? v : vec_in_range(v, first, last));
}

VEC_OP size_t vec_compress(uint8_t *out, vec v, uint64_t bits) {
    const __m128i halves[] = {_mm256_castsi256_si128(v), _mm256_extracti128_si256(v, 1)};
    size_t count = 0;
    RK_UNROLLED
    for (size_t i = 0; i < VEC_LEN / 8; i++) {
        const uint8_t mask = (uint8_t)(bits >> 8 * i);
        const __m128i eight = i % 2 ? _mm_srli_si128(halves[i / 2], 8) : halves[i / 2];
        const __m128i packing = _mm_loadl_epi64((const void *)rk_packing(mask));
        _mm_storel_epi64((void *)(out + count), _mm_shuffle_epi8(eight, packing));
        count += rk_count_bits(mask);
    }
    return count;
}

VEC_OP vec vec_lookup(const uint8_t table[16], vec indexes) {
    return _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(_mm_loadu_si128((const void *)table)),
                               indexes);
}

/* A blend chooses by the top bit of each byte. */
#define VEC_HAS_LOOKUP64
VEC_OP vec vec_lookup64(const uint8_t table[64], vec v) {
    const vec low = vec_and(v, vec_splat(0x0F)), bit4 = _mm256_slli_epi16(v, 3);
    return _mm256_blendv_epi8(
        _mm256_blendv_epi8(vec_lookup(table, low), vec_lookup(table + 16, low), bit4),
        _mm256_blendv_epi8(vec_lookup(table + 32, low), vec_lookup(table + 48, low), bit4),
        _mm256_slli_epi16(v, 2));
}

VEC_OP vec lanes_load(const uint64_t *numbers) {
    return _mm256_loadu_si256((const void *)numbers);
}

VEC_OP void lanes_store(uint64_t *out, vec v) {
    _mm256_storeu_si256((void *)out, v);
}

VEC_OP vec lanes_splat(uint64_t number) {
    return _mm256_set1_epi64x((long long)number);
}

VEC_OP vec lanes_add(vec a, vec b) {
    return _mm256_add_epi64(a, b);
}

VEC_OP vec lanes_multiply(vec a, vec b) {
    return _mm256_mul_epu32(a, b);
}

VEC_OP vec lanes_shift_right(vec v, int count) {
    return _mm256_srli_epi64(v, count);
}

/* A shuffle index with its top bit set gives 0. */
VEC_OP vec lanes_byte(vec v, int index) {
    const long long even = -256 + index, odd = even + 8;
    return _mm256_shuffle_epi8(v, _mm256_set_epi64x(odd, even, odd, even));
}

VEC_OP vec lanes_mark_equal(vec marks, vec a, vec b, vec bit) {
    return vec_or(marks, vec_and(_mm256_cmpeq_epi64(a, b), bit));
}

#include "simd/tier.h"
#endif
