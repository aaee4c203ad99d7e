/* The vector vocabulary for AVX2; scalar.h describes it. */
#ifndef HF_BASE_VECTOR_AVX2_H
#define HF_BASE_VECTOR_AVX2_H

#include <immintrin.h>

#include "base/bytes.h"

#define VEC_BYTES 32

typedef __m256i vec;
typedef struct {
    __m256i lanes;
} vec_mask;

HF_INLINE vec vec_load(const uint8_t *at) {
    return _mm256_loadu_si256((const __m256i *)at);
}

HF_INLINE vec vec_load_part(const uint8_t *at, size_t n) {
    /* Sixteen of these, from entry i on, move bytes down by i places and bring in zeros. */
    static const int8_t moves[32] = {0,  1,  2,  3,  4,  5,  6,  7,  8,  9,  10,
                                     11, 12, 13, 14, 15, -1, -1, -1, -1, -1, -1,
                                     -1, -1, -1, -1, -1, -1, -1, -1, -1, -1};
    if (n < 16)
        return _mm256_set_epi64x(0, 0, (long long)hf_load_high_part(at, n),
                                 (long long)hf_load_low_part(at, n));
    __m128i last = _mm_shuffle_epi8(_mm_loadu_si128((const __m128i *)(at + n - 16)),
                                    _mm_loadu_si128((const __m128i *)(moves + 32 - n)));
    return _mm256_set_m128i(last, _mm_loadu_si128((const __m128i *)at));
}

HF_INLINE vec vec_splat(uint8_t byte) {
    return _mm256_set1_epi8((char)byte);
}

HF_INLINE vec vec_and(vec a, vec b) {
    return _mm256_and_si256(a, b);
}

HF_INLINE vec vec_or(vec a, vec b) {
    return _mm256_or_si256(a, b);
}

HF_INLINE vec vec_lower_ascii(vec bytes) {
    vec capital =
        _mm256_cmpgt_epi8(vec_splat(0x80 + 26), _mm256_add_epi8(bytes, vec_splat(0x80 - 'A')));
    return vec_or(bytes, vec_and(capital, vec_splat(0x20)));
}

HF_INLINE vec_mask vec_equal(vec a, vec b) {
    return (vec_mask){_mm256_cmpeq_epi8(a, b)};
}

HF_INLINE bool vec_beyond_ascii(vec bytes) {
    return _mm256_movemask_epi8(bytes) != 0;
}

HF_INLINE uint64_t vec_quad_bits(vec bytes) {
    vec set = _mm256_cmpgt_epi32(_mm256_andnot_si256(bytes, _mm256_set1_epi32(0xFF)),
                                 _mm256_setzero_si256());
    return (uint32_t)_mm256_movemask_ps(_mm256_castsi256_ps(set));
}

HF_INLINE vec_mask mask_and(vec_mask a, vec_mask b) {
    return (vec_mask){_mm256_and_si256(a.lanes, b.lanes)};
}

HF_INLINE vec_mask mask_or(vec_mask a, vec_mask b) {
    return (vec_mask){_mm256_or_si256(a.lanes, b.lanes)};
}

HF_INLINE bool mask_any(vec_mask mask) {
    return _mm256_movemask_epi8(mask.lanes) != 0;
}

HF_INLINE uint64_t mask_bits(vec_mask mask) {
    return (uint32_t)_mm256_movemask_epi8(mask.lanes);
}

#define VEC_HAS_COUNTERS

HF_INLINE vec vec_count_marked(vec counters, vec_mask a, vec_mask b) {
    return _mm256_sub_epi8(counters, _mm256_add_epi8(a.lanes, b.lanes));
}

HF_INLINE size_t vec_sum(vec counters) {
    vec sums = _mm256_sad_epu8(counters, _mm256_setzero_si256());
    return (size_t)(sums[0] + sums[1] + sums[2] + sums[3]);
}

#define VEC_HAS_LOOKUP
typedef __m256i vec_shift;

HF_INLINE vec vec_table(const uint8_t entries[16]) {
    return _mm256_broadcastsi128_si256(_mm_loadu_si128((const __m128i *)entries));
}

HF_INLINE vec vec_lookup(vec table, vec bytes) {
    return _mm256_shuffle_epi8(table, bytes);
}

HF_INLINE vec_shift vec_shift_by(uint8_t bits) {
    return _mm256_set1_epi32(bits);
}

HF_INLINE vec vec_nibbles(vec bytes, vec_shift shift) {
    return vec_and(_mm256_srlv_epi32(bytes, shift), vec_splat(15));
}

#endif
