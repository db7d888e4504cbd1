/* The AVX-512 tier. scalar.c says what each operation does. */
#include "simd/kernels.h"

#ifdef RK_X86_TIERS
#include <immintrin.h>

#define TIER_KERNELS rk_avx512_kernels
#define TIER_NAME "avx512"
#define TIER_TARGET                                                                                \
    __attribute__((target("avx512f,avx512bw,avx512vbmi,avx512vbmi2,bmi,bmi2,popcnt")))
#define VEC_LEN 64
#define VEC_OP RK_SPECIALIZED TIER_TARGET

typedef __m512i vec;

/* The empty asm keeps the compiler from loading it again for each use. */
VEC_OP vec vec_load(const uint8_t *bytes) {
    vec v = _mm512_loadu_si512(bytes);
    __asm__("" : "+v"(v));
    return v;
}

VEC_OP vec vec_load_partial(const uint8_t *bytes, size_t len) {
    return _mm512_maskz_loadu_epi8(_bzhi_u64(UINT64_MAX, (unsigned)len), bytes);
}

/* 0, 1, 2 and so on. */
VEC_OP vec byte_positions(void) {
    const long long first = 0x0706050403020100, next = 0x0808080808080808;
    return _mm512_set_epi64(first + 7 * next, first + 6 * next, first + 5 * next, first + 4 * next,
                            first + 3 * next, first + 2 * next, first + next, first);
}

/* Nearly every such load would straddle two cache lines. A permutation is twice as fast. */
#define VEC_HAS_LOAD_SHIFTED
VEC_OP vec vec_load_shifted(const uint8_t *bytes, size_t shift) {
    const vec indexes = _mm512_add_epi8(byte_positions(), _mm512_set1_epi8((char)shift));
    return _mm512_permutex2var_epi8(vec_load(bytes), indexes, vec_load(bytes + VEC_LEN));
}

VEC_OP void vec_store(uint8_t *out, vec v) {
    _mm512_storeu_si512(out, v);
}

VEC_OP vec vec_splat(uint8_t byte) {
    return _mm512_set1_epi8((char)byte);
}

VEC_OP vec vec_and(vec a, vec b) {
    return _mm512_and_si512(a, b);
}

VEC_OP vec vec_or(vec a, vec b) {
    return _mm512_or_si512(a, b);
}

VEC_OP vec vec_xor(vec a, vec b) {
    return _mm512_xor_si512(a, b);
}

VEC_OP uint64_t vec_zero_bits(vec v) {
    return _mm512_testn_epi8_mask(v, v);
}

#define VEC_HAS_ANY_BITS
VEC_OP uint64_t vec_any_bits(vec v, uint8_t wanted) {
    return _mm512_test_epi8_mask(v, vec_splat(wanted));
}

VEC_OP vec vec_join_zeros(vec a, vec b) {
    return _mm512_min_epu8(a, b);
}

VEC_OP uint64_t vec_range_bits(vec v, uint8_t first, uint8_t last) {
    return _mm512_cmple_epu8_mask(_mm512_sub_epi8(v, vec_splat(first)),
                                  vec_splat((uint8_t)(last - first)));
}

VEC_OP vec vec_in_range(vec v, uint8_t first, uint8_t last) {
    return _mm512_movm_epi8(vec_range_bits(v, first, last));
}

VEC_OP size_t vec_compress(uint8_t *out, vec v, uint64_t bits) {
    vec_store(out, _mm512_maskz_compress_epi8(bits, v));
    return rk_count_bits(bits);
}

VEC_OP vec vec_lookup(const uint8_t table[16], vec indexes) {
    return _mm512_shuffle_epi8(_mm512_broadcast_i32x4(_mm_loadu_si128((const void *)table)),
                               indexes);
}

#define VEC_HAS_LOOKUP64
VEC_OP vec vec_lookup64(const uint8_t table[64], vec v) {
    return _mm512_permutexvar_epi8(v, _mm512_loadu_si512(table));
}

#define VEC_HAS_LIST_BITS
VEC_OP void list_bits(uint16_t *out, uint64_t bits, size_t base) {
    const vec positions = _mm512_maskz_compress_epi8(bits, byte_positions());
    const vec bases = _mm512_set1_epi16((short)base);
    const vec low = _mm512_cvtepu8_epi16(_mm512_castsi512_si256(positions));

    _mm512_storeu_si512(out, _mm512_add_epi16(low, bases));
    if (rk_count_bits(bits) > 32) {
        const vec high = _mm512_cvtepu8_epi16(_mm512_extracti64x4_epi64(positions, 1));
        _mm512_storeu_si512(out + 32, _mm512_add_epi16(high, bases));
    }
}

VEC_OP vec lanes_load(const uint64_t *numbers) {
    return _mm512_loadu_si512(numbers);
}

VEC_OP void lanes_store(uint64_t *out, vec v) {
    _mm512_storeu_si512(out, v);
}

VEC_OP vec lanes_splat(uint64_t number) {
    return _mm512_set1_epi64((long long)number);
}

VEC_OP vec lanes_add(vec a, vec b) {
    return _mm512_add_epi64(a, b);
}

VEC_OP vec lanes_multiply(vec a, vec b) {
    return _mm512_mul_epu32(a, b);
}

VEC_OP vec lanes_shift_right(vec v, int count) {
    return _mm512_srli_epi64(v, (uint8_t)count);
}

/* A shuffle index with its top bit set gives 0. */
VEC_OP vec lanes_byte(vec v, int index) {
    const long long even = -256 + index, odd = even + 8;
    return _mm512_shuffle_epi8(v, _mm512_set4_epi64(odd, even, odd, even));
}

#define VEC_HAS_NONZERO_LANES
VEC_OP uint64_t lanes_nonzero_bits(vec v) {
    return _mm512_test_epi64_mask(v, v);
}

VEC_OP vec lanes_mark_equal(vec marks, vec a, vec b, vec bit) {
    return _mm512_mask_or_epi64(marks, _mm512_cmpeq_epi64_mask(a, b), marks, bit);
}

#include "simd/tier.h"
#endif
