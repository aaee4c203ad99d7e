/* The vector vocabulary for SSE2; scalar.h describes it. */
#ifndef HF_BASE_VECTOR_SSE2_H
#define HF_BASE_VECTOR_SSE2_H

#include <emmintrin.h>

#include "base/bytes.h"

#define VEC_BYTES 16

typedef __m128i vec;
typedef struct {
    __m128i lanes;
} vec_mask;

HF_INLINE vec vec_load(const uint8_t *at) {
    return _mm_loadu_si128((const __m128i *)at);
}

HF_INLINE vec vec_load_part(const uint8_t *at, size_t n) {
    return _mm_set_epi64x((long long)hf_load_high_part(at, n), (long long)hf_load_low_part(at, n));
}

HF_INLINE vec vec_splat(uint8_t byte) {
    return _mm_set1_epi8((char)byte);
}

HF_INLINE vec vec_and(vec a, vec b) {
    return _mm_and_si128(a, b);
}

HF_INLINE vec vec_or(vec a, vec b) {
    return _mm_or_si128(a, b);
}

HF_INLINE vec vec_lower_ascii(vec bytes) {
    vec capital = _mm_cmpgt_epi8(vec_splat(0x80 + 26), _mm_add_epi8(bytes, vec_splat(0x80 - 'A')));
    return vec_or(bytes, vec_and(capital, vec_splat(0x20)));
}

HF_INLINE vec_mask vec_equal(vec a, vec b) {
    return (vec_mask){_mm_cmpeq_epi8(a, b)};
}

HF_INLINE bool vec_beyond_ascii(vec bytes) {
    return _mm_movemask_epi8(bytes) != 0;
}

HF_INLINE uint64_t vec_quad_bits(vec bytes) {
    vec set = _mm_cmpgt_epi32(_mm_andnot_si128(bytes, _mm_set1_epi32(0xFF)), _mm_setzero_si128());
    return (uint32_t)_mm_movemask_ps(_mm_castsi128_ps(set));
}

HF_INLINE vec_mask mask_and(vec_mask a, vec_mask b) {
    return (vec_mask){_mm_and_si128(a.lanes, b.lanes)};
}

HF_INLINE vec_mask mask_or(vec_mask a, vec_mask b) {
    return (vec_mask){_mm_or_si128(a.lanes, b.lanes)};
}

HF_INLINE bool mask_any(vec_mask mask) {
    return _mm_movemask_epi8(mask.lanes) != 0;
}

HF_INLINE uint64_t mask_bits(vec_mask mask) {
    return (uint32_t)_mm_movemask_epi8(mask.lanes);
}

#endif
