/* The vector vocabulary for NEON; scalar.h describes it. */
#ifndef HF_BASE_VECTOR_NEON_H
#define HF_BASE_VECTOR_NEON_H

#include <arm_neon.h>

#include "base/bytes.h"

#define VEC_BYTES 16

typedef uint8x16_t vec;
typedef struct {
    uint8x16_t lanes;
} vec_mask;

HF_INLINE vec vec_load(const uint8_t *at) {
    return vld1q_u8(at);
}

HF_INLINE vec vec_load_part(const uint8_t *at, size_t n) {
    return vcombine_u8(vcreate_u8(hf_load_low_part(at, n)), vcreate_u8(hf_load_high_part(at, n)));
}

HF_INLINE vec vec_splat(uint8_t byte) {
    return vdupq_n_u8(byte);
}

HF_INLINE vec vec_and(vec a, vec b) {
    return vandq_u8(a, b);
}

HF_INLINE vec vec_or(vec a, vec b) {
    return vorrq_u8(a, b);
}

HF_INLINE vec vec_lower_ascii(vec bytes) {
    vec capital = vcltq_u8(vsubq_u8(bytes, vec_splat('A')), vec_splat(26));
    return vec_or(bytes, vec_and(capital, vec_splat(0x20)));
}

HF_INLINE vec_mask vec_equal(vec a, vec b) {
    return (vec_mask){vceqq_u8(a, b)};
}

HF_INLINE bool vec_beyond_ascii(vec bytes) {
    return vmaxvq_u8(bytes) >= 0x80;
}

HF_INLINE uint64_t vec_quad_bits(vec bytes) {
    static const uint32_t weights[4] = {1, 2, 4, 8};
    uint32x4_t set = vtstq_u32(vreinterpretq_u32_u8(vmvnq_u8(bytes)), vdupq_n_u32(0xFF));
    return vaddvq_u32(vandq_u32(set, vld1q_u32(weights)));
}

HF_INLINE vec_mask mask_and(vec_mask a, vec_mask b) {
    return (vec_mask){vandq_u8(a.lanes, b.lanes)};
}

HF_INLINE vec_mask mask_or(vec_mask a, vec_mask b) {
    return (vec_mask){vorrq_u8(a.lanes, b.lanes)};
}

HF_INLINE bool mask_any(vec_mask mask) {
    return vmaxvq_u32(vreinterpretq_u32_u8(mask.lanes)) != 0;
}

HF_INLINE uint64_t mask_bits(vec_mask mask) {
    uint8x16_t weights = vreinterpretq_u8_u64(vdupq_n_u64(UINT64_C(0x8040201008040201)));
    uint8x16_t weighted = vandq_u8(mask.lanes, weights);
    return vaddv_u8(vget_low_u8(weighted)) | (uint64_t)vaddv_u8(vget_high_u8(weighted)) << 8;
}

#define VEC_HAS_LOOKUP
typedef int8x16_t vec_shift;

HF_INLINE vec vec_table(const uint8_t entries[16]) {
    return vld1q_u8(entries);
}

HF_INLINE vec vec_lookup(vec table, vec bytes) {
    return vqtbl1q_u8(table, vec_and(bytes, vec_splat(15)));
}

HF_INLINE vec_shift vec_shift_by(uint8_t bits) {
    return vdupq_n_s8((int8_t)-bits);
}

HF_INLINE vec vec_nibbles(vec bytes, vec_shift shift) {
    return vshlq_u8(bytes, shift);
}

#endif
