/* The WebAssembly tier, on SIMD128. scalar.c says what each operation does. */
#include "simd/kernels.h"
#include "simd/packing.h"

#ifdef RK_WASM_TIER
#include <wasm_simd128.h>

#define TIER_KERNELS rk_wasm_kernels
#define TIER_NAME "wasm"
#define TIER_TARGET
#define VEC_LEN 16
#define VEC_OP RK_SPECIALIZED TIER_TARGET

typedef v128_t vec;

VEC_OP vec vec_load(const uint8_t *bytes) {
    return wasm_v128_load(bytes);
}

VEC_OP vec vec_load_partial(const uint8_t *bytes, size_t len) {
    const uint64_t high = len > 8 ? rk_load8(bytes + len - 8) >> 8 * (16 - len) : 0;
    return wasm_u64x2_make(rk_load_up_to8(bytes, len), high);
}

VEC_OP void vec_store(uint8_t *out, vec v) {
    wasm_v128_store(out, v);
}

VEC_OP vec vec_splat(uint8_t byte) {
    return wasm_u8x16_splat(byte);
}

VEC_OP vec vec_and(vec a, vec b) {
    return wasm_v128_and(a, b);
}

VEC_OP vec vec_or(vec a, vec b) {
    return wasm_v128_or(a, b);
}

VEC_OP vec vec_xor(vec a, vec b) {
    return wasm_v128_xor(a, b);
}

VEC_OP uint64_t vec_zero_bits(vec v) {
    return (uint32_t)wasm_i8x16_bitmask(wasm_i8x16_eq(v, vec_splat(0)));
}

VEC_OP vec vec_join_zeros(vec a, vec b) {
    return wasm_u8x16_min(a, b);
}

VEC_OP vec vec_in_range(vec v, uint8_t first, uint8_t last) {
    return wasm_u8x16_le(wasm_i8x16_sub(v, vec_splat(first)), vec_splat((uint8_t)(last - first)));
}

VEC_OP uint64_t vec_range_bits(vec v, uint8_t first, uint8_t last) {
    return (uint32_t)wasm_i8x16_bitmask(vec_in_range(v, first, last));
}

VEC_OP size_t vec_compress(uint8_t *out, vec v, uint64_t bits) {
    const uint8_t low = (uint8_t)bits, high = (uint8_t)(bits >> 8);
    const vec packed = wasm_i8x16_swizzle(
        v, wasm_u64x2_make(*rk_packing(low), *rk_packing(high) | UINT64_C(0x0808080808080808)));
    wasm_v128_store64_lane(out, packed, 0);
    wasm_v128_store64_lane(out + rk_count_bits(low), packed, 1);
    return rk_count_bits(low) + rk_count_bits(high);
}

VEC_OP vec vec_lookup(const uint8_t table[16], vec indexes) {
    return wasm_i8x16_swizzle(vec_load(table), indexes);
}

/* An index beyond a swizzle's 16 entries gives 0, so each quarter answers only for its own. */
#define VEC_HAS_LOOKUP64
VEC_OP vec vec_lookup64(const uint8_t table[64], vec v) {
    const vec indexes = vec_and(v, vec_splat(63));
    vec found = vec_splat(0);
    RK_UNROLLED
    for (uint8_t first = 0; first < 64; first += 16)
        found = vec_or(found, vec_lookup(table + first, vec_xor(indexes, vec_splat(first))));
    return found;
}

VEC_OP vec lanes_load(const uint64_t *numbers) {
    return wasm_v128_load(numbers);
}

VEC_OP void lanes_store(uint64_t *out, vec v) {
    wasm_v128_store(out, v);
}

VEC_OP vec lanes_splat(uint64_t number) {
    return wasm_u64x2_splat(number);
}

VEC_OP vec lanes_add(vec a, vec b) {
    return wasm_i64x2_add(a, b);
}

/* No CPU below AVX-512 multiplies whole lanes in one step, so the low halves are gathered. */
VEC_OP vec lanes_multiply(vec a, vec b) {
    return wasm_u64x2_extmul_low_u32x4(wasm_i32x4_shuffle(a, a, 0, 2, 0, 2),
                                       wasm_i32x4_shuffle(b, b, 0, 2, 0, 2));
}

VEC_OP vec lanes_shift_right(vec v, int count) {
    return wasm_u64x2_shr(v, (uint32_t)count);
}

VEC_OP vec lanes_byte(vec v, int index) {
    return vec_and(lanes_shift_right(v, 8 * index), lanes_splat(0xFF));
}

VEC_OP vec lanes_mark_equal(vec marks, vec a, vec b, vec bit) {
    return vec_or(marks, vec_and(wasm_i64x2_eq(a, b), bit));
}

#include "simd/tier.h"
#endif
