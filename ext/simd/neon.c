/* The NEON tier, which every ARM64 CPU runs. scalar.c says what each operation does. */
#include "simd/kernels.h"
#include "simd/packing.h"

#ifdef RK_NEON_TIER
#include <arm_neon.h>

#define TIER_KERNELS rk_neon_kernels
#define TIER_NAME "neon"
#define TIER_TARGET
#define VEC_LEN 16
#define VEC_OP RK_SPECIALIZED TIER_TARGET

typedef uint8x16_t vec;

VEC_OP uint64x2_t neon_lanes(vec v) {
    return vreinterpretq_u64_u8(v);
}

VEC_OP vec neon_bytes(uint64x2_t lanes) {
    return vreinterpretq_u8_u64(lanes);
}

/* Each byte holds the bit that stands for it in its half of a mask. */
VEC_OP vec neon_own_bits(void) {
    return neon_bytes(vdupq_n_u64(UINT64_C(0x8040201008040201)));
}

/* Pairs each byte of the low half with its fellow in the high half, so one sum makes the mask. */
VEC_OP uint64_t neon_mask(vec comparison) {
    const vec bits = vandq_u8(comparison, neon_own_bits());
    return vaddvq_u16(vreinterpretq_u16_u8(vzip1q_u8(bits, vextq_u8(bits, bits, 8))));
}

VEC_OP vec vec_load(const uint8_t *bytes) {
    return vld1q_u8(bytes);
}

VEC_OP vec vec_load_partial(const uint8_t *bytes, size_t len) {
    const uint64_t high = len > 8 ? rk_load_up_to8(bytes + 8, len - 8) : 0;
    return vcombine_u8(vcreate_u8(rk_load_up_to8(bytes, len)), vcreate_u8(high));
}

VEC_OP void vec_store(uint8_t *out, vec v) {
    vst1q_u8(out, v);
}

VEC_OP vec vec_splat(uint8_t byte) {
    return vdupq_n_u8(byte);
}

VEC_OP vec vec_and(vec a, vec b) {
    return vandq_u8(a, b);
}

VEC_OP vec vec_or(vec a, vec b) {
    return vorrq_u8(a, b);
}

VEC_OP vec vec_xor(vec a, vec b) {
    return veorq_u8(a, b);
}

VEC_OP uint64_t vec_zero_bits(vec v) {
    return neon_mask(vceqzq_u8(v));
}

VEC_OP vec vec_join_zeros(vec a, vec b) {
    return vminq_u8(a, b);
}

VEC_OP vec vec_in_range(vec v, uint8_t first, uint8_t last) {
    return vcleq_u8(vsubq_u8(v, vec_splat(first)), vec_splat((uint8_t)(last - first)));
}

VEC_OP uint64_t vec_range_bits(vec v, uint8_t first, uint8_t last) {
    return neon_mask(vec_in_range(v, first, last));
}

VEC_OP size_t vec_compress(uint8_t *out, vec v, uint64_t bits) {
    const uint8_t low = (uint8_t)bits, high = (uint8_t)(bits >> 8);
    vst1_u8(out, vtbl1_u8(vget_low_u8(v), vcreate_u8(*rk_packing(low))));
    vst1_u8(out + rk_count_bits(low), vtbl1_u8(vget_high_u8(v), vcreate_u8(*rk_packing(high))));
    return rk_count_bits(low) + rk_count_bits(high);
}

VEC_OP vec vec_lookup(const uint8_t table[16], vec indexes) {
    return vqtbl1q_u8(vld1q_u8(table), indexes);
}

#define VEC_HAS_LOOKUP64
VEC_OP vec vec_lookup64(const uint8_t table[64], vec v) {
    const uint8x16x4_t quarters = {
        {vld1q_u8(table), vld1q_u8(table + 16), vld1q_u8(table + 32), vld1q_u8(table + 48)}};
    return vqtbl4q_u8(quarters, vec_and(v, vec_splat(63)));
}

VEC_OP vec lanes_load(const uint64_t *numbers) {
    return neon_bytes(vld1q_u64(numbers));
}

VEC_OP void lanes_store(uint64_t *out, vec v) {
    vst1q_u64(out, neon_lanes(v));
}

VEC_OP vec lanes_splat(uint64_t number) {
    return neon_bytes(vdupq_n_u64(number));
}

VEC_OP vec lanes_add(vec a, vec b) {
    return neon_bytes(vaddq_u64(neon_lanes(a), neon_lanes(b)));
}

VEC_OP vec lanes_multiply(vec a, vec b) {
    return neon_bytes(vmull_u32(vmovn_u64(neon_lanes(a)), vmovn_u64(neon_lanes(b))));
}

VEC_OP vec lanes_shift_right(vec v, int count) {
    return neon_bytes(vshlq_u64(neon_lanes(v), vdupq_n_s64(-count)));
}

VEC_OP vec lanes_byte(vec v, int index) {
    return vec_and(lanes_shift_right(v, 8 * index), lanes_splat(0xFF));
}

VEC_OP vec lanes_mark_equal(vec marks, vec a, vec b, vec bit) {
    return vec_or(marks, vec_and(neon_bytes(vceqq_u64(neon_lanes(a), neon_lanes(b))), bit));
}

#include "simd/tier.h"
#endif
