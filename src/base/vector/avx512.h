/* The vector vocabulary for AVX-512 F, BW, VL, VBMI and VBMI2; scalar.h describes it. */
#ifndef HF_BASE_VECTOR_AVX512_H
#define HF_BASE_VECTOR_AVX512_H

#ifdef HF_EMULATE_AVX512 /* lets the tests run this path on any processor */
#define SIMDE_ENABLE_NATIVE_ALIASES
#include <simde/x86/avx512.h>
#else
#include <immintrin.h>
#endif

#include "base/bytes.h"

#define VEC_BYTES 64

typedef __m512i vec;
typedef struct {
    uint64_t lanes;
} vec_mask;

HF_INLINE vec vec_load(const uint8_t *at) {
    return _mm512_loadu_si512(at);
}

HF_INLINE vec vec_load_part(const uint8_t *at, size_t n) {
#ifdef HF_EMULATE_AVX512
    uint8_t part[VEC_BYTES] = {0};
    return vec_load(memcpy(part, at, n));
#else
    return _mm512_maskz_loadu_epi8((UINT64_C(1) << n) - 1, at);
#endif
}

HF_INLINE vec vec_splat(uint8_t byte) {
    return _mm512_set1_epi8((char)byte);
}

HF_INLINE vec vec_and(vec a, vec b) {
    return _mm512_and_si512(a, b);
}

HF_INLINE vec vec_or(vec a, vec b) {
    return _mm512_or_si512(a, b);
}

HF_INLINE vec vec_lower_ascii(vec bytes) {
    uint64_t capital =
        _mm512_cmple_epu8_mask(_mm512_sub_epi8(bytes, vec_splat('A')), vec_splat(25));
    return _mm512_mask_add_epi8(bytes, capital, bytes, vec_splat(0x20));
}

HF_INLINE vec_mask vec_equal(vec a, vec b) {
    return (vec_mask){_mm512_cmpeq_epi8_mask(a, b)};
}

HF_INLINE bool vec_beyond_ascii(vec bytes) {
    return _mm512_movepi8_mask(bytes) != 0;
}

HF_INLINE uint64_t vec_quad_bits(vec bytes) {
    return _mm512_test_epi32_mask(_mm512_xor_si512(bytes, vec_splat(0xFF)),
                                  _mm512_set1_epi32(0xFF));
}

/* Differences are merged by ternary logic, which has more ports than comparing into a mask. */
#define VEC_OWN_PROBES
typedef vec vec_probe;

HF_INLINE vec_probe vec_probe_first(vec a, vec b, bool caseless) {
    (void)caseless;
    return _mm512_xor_si512(a, b);
}

HF_INLINE vec_probe vec_probe_next(vec_probe differences, vec a, vec b, bool caseless) {
    (void)caseless;
    return _mm512_ternarylogic_epi32(differences, a, b, 0xF6); /* differences | (a ^ b) */
}

HF_INLINE vec_mask vec_probe_mask(vec_probe differences, bool caseless) {
    vec compared = caseless ? vec_splat(0xFF ^ HF_CASE_BIT) : differences;
#ifdef HF_EMULATE_AVX512
    return vec_equal(vec_and(differences, compared), vec_splat(0));
#else
    return (vec_mask){_mm512_testn_epi8_mask(differences, compared)};
#endif
}

HF_INLINE vec_mask mask_and(vec_mask a, vec_mask b) {
    return (vec_mask){a.lanes & b.lanes};
}

HF_INLINE vec_mask mask_or(vec_mask a, vec_mask b) {
    return (vec_mask){a.lanes | b.lanes};
}

HF_INLINE bool mask_any(vec_mask mask) {
    return mask.lanes != 0;
}

HF_INLINE uint64_t mask_bits(vec_mask mask) {
    return mask.lanes;
}

#define VEC_HAS_LOOKUP
typedef __m512i vec_shift;

HF_INLINE vec vec_table(const uint8_t entries[16]) {
    return _mm512_broadcast_i32x4(_mm_loadu_si128((const __m128i *)entries));
}

HF_INLINE vec vec_lookup(vec table, vec bytes) {
    return _mm512_shuffle_epi8(table, bytes);
}

HF_INLINE vec_shift vec_shift_by(uint8_t bits) {
    return _mm512_set1_epi16(bits);
}

HF_INLINE vec vec_nibbles(vec bytes, vec_shift shift) {
    return vec_and(_mm512_srlv_epi16(bytes, shift), vec_splat(15));
}

/* Nearly every load of 64 bytes straddles two cache lines. While the text streams in from main
 * memory, five such loads for each line run at a third of the speed of one. So a loop that needs
 * the text at several offsets loads it once, and slides it in registers. */
#define VEC_HAS_PERMUTE

HF_INLINE vec vec_lookup_wide(vec table, vec bytes) {
    return _mm512_permutexvar_epi8(bytes, table);
}

HF_INLINE vec vec_slide_by(size_t bytes) {
    vec places = _mm512_set_epi64(0x3F3E3D3C3B3A3938, 0x3736353433323130, 0x2F2E2D2C2B2A2928,
                                  0x2726252423222120, 0x1F1E1D1C1B1A1918, 0x1716151413121110,
                                  0x0F0E0D0C0B0A0908, 0x0706050403020100);
    return _mm512_add_epi8(places, vec_splat((uint8_t)bytes));
}

HF_INLINE vec vec_slide(vec first, vec second, vec slide) {
    return _mm512_permutex2var_epi8(first, slide, second);
}

#define VEC_HAS_COMPRESS

#ifdef HF_EMULATE_AVX512
/* It fills as many places as the real one, so that sanitizers see the same writes. */
HF_INLINE void vec_list_bits(uint16_t *list, uint64_t bits, size_t base, size_t stride) {
    memset(list, 0xFF, (hf_count_bits(bits) > 32 ? 64 : 32) * sizeof *list);
    for (; bits; bits &= bits - 1)
        *list++ = (uint16_t)(base + stride * hf_lowest_bit(bits));
}
#else
/* Widens each byte i to a word, base + stride * i. */
HF_INLINE vec spaced_words(__m256i places, size_t base, size_t stride) {
    vec words = _mm512_cvtepu8_epi16(places);
    if (!__builtin_constant_p(stride) || stride != 1)
        words = _mm512_mullo_epi16(words, _mm512_set1_epi16((short)stride));
    return _mm512_add_epi16(words, _mm512_set1_epi16((short)base));
}

HF_INLINE void vec_list_bits(uint16_t *list, uint64_t bits, size_t base, size_t stride) {
    vec lanes = vec_slide_by(0); /* the bytes 0 to 63 */
    vec places = _mm512_mask_compress_epi8(lanes, bits, lanes);
    _mm512_storeu_si512(list, spaced_words(_mm512_castsi512_si256(places), base, stride));
    if (HF_UNLIKELY(hf_count_bits(bits) > 32))
        _mm512_storeu_si512(list + 32,
                            spaced_words(_mm512_extracti64x4_epi64(places, 1), base, stride));
}
#endif

#endif
