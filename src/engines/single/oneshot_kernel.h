/* Searches with no set-up, where a text may be over before a table could be built. Included once
 * for each instruction set. */
#include "engines/single/oneshot.h"
#include "engines/single/tuning.h"

#if defined(__SSE2__) && VEC_BYTES >= 16
#include <emmintrin.h>

enum { NARROW_BYTES = 16 };

HF_INLINE uint64_t narrow_equal(const uint8_t *at, uint8_t byte) {
    __m128i bytes = _mm_loadu_si128((const __m128i *)at);
    return (uint32_t)_mm_movemask_epi8(_mm_cmpeq_epi8(bytes, _mm_set1_epi8((char)byte)));
}
#else
enum { NARROW_BYTES = VEC_BYTES };

HF_INLINE uint64_t narrow_equal(const uint8_t *at, uint8_t byte) {
    return mask_bits(vec_equal(vec_load(at), vec_splat(byte)));
}
#endif

/* Bit i is set where text[i] is the byte, for n of at most 64. */
HF_INLINE uint64_t short_equal(const uint8_t *text, size_t n, uint8_t byte) {
    uint64_t bits = 0;
    if (n < NARROW_BYTES) {
        for (size_t i = 0; i < n; i++)
            bits |= (uint64_t)(text[i] == byte) << i;
        return bits;
    }
    for (size_t at = 0; at + NARROW_BYTES < n; at += NARROW_BYTES)
        bits |= narrow_equal(text + at, byte) << at;
    return bits | narrow_equal(text + n - NARROW_BYTES, byte) << (n - NARROW_BYTES);
}

/* The ends and the middle. In UTF-8 the first byte says little, so the second stands in for it. */
HF_INLINE void fixed_offsets(const uint8_t *pattern, size_t m, size_t offsets[3]) {
    offsets[0] = m > 3 && pattern[0] >= 0xC0;
    offsets[1] = m / 2 - (pattern[m / 2] >= 0xC0 && m > 2);
    offsets[2] = m - 1;
}

/* Candidates among fewer starts than a vector holds. */
HF_INLINE uint64_t few_candidates(const uint8_t *text, size_t n, const uint8_t *pattern, size_t m) {
    size_t starts = n - m + 1;
    if (n <= 64)
        return short_equal(text, n, pattern[0]) & short_equal(text, n, pattern[m - 1]) >> (m - 1) &
               short_equal(text, n, pattern[m / 2]) >> m / 2;
    return short_equal(text, starts, pattern[0]) &
           short_equal(text + m - 1, starts, pattern[m - 1]);
}

typedef struct {
    size_t offset[3];
    vec byte[3];
} fixed_probes;

HF_INLINE void load_fixed(fixed_probes *probes, const uint8_t *pattern, size_t m) {
    fixed_offsets(pattern, m, probes->offset);
    HF_UNROLL
    for (size_t i = 0; i < 3; i++)
        probes->byte[i] = vec_splat(pattern[probes->offset[i]]);
}

HF_INLINE uint64_t fixed_candidates(const fixed_probes *probes, const uint8_t *at) {
    vec_probe passing = vec_probe_first(vec_load(at + probes->offset[0]), probes->byte[0], false);
    passing = vec_probe_next(passing, vec_load(at + probes->offset[1]), probes->byte[1], false);
    passing = vec_probe_next(passing, vec_load(at + probes->offset[2]), probes->byte[2], false);
    return mask_bits(vec_probe_mask(passing, false));
}

static HF_NOINLINE const uint8_t *find_first_wide(const uint8_t *text, size_t n,
                                                  const uint8_t *pattern, size_t m) {
    fixed_probes probes;
    load_fixed(&probes, pattern, m);
    size_t starts = n - m + 1, compared = 0, at = 0;
    size_t last = (starts > 2 * HF_ONESHOT_STARTS ? HF_ONESHOT_STARTS : starts) - VEC_BYTES;
    for (;; at = hf_min(at + VEC_BYTES, last)) {
        for (uint64_t bits = fixed_candidates(&probes, text + at); bits; bits &= bits - 1) {
            const uint8_t *start = text + at + hf_lowest_bit(bits);
            size_t agreed = hf_common_prefix(start, pattern, m);
            if (agreed == m)
                return start;
            compared += agreed;
            if (HF_UNLIKELY(compared > hf_oneshot_budget(at, m)))
                return hf_find_first_prepared(&OWN_KERNELS, text + at, n - at, pattern, m);
        }
        if (at == last)
            break;
    }
    at += VEC_BYTES;
    return at == starts ? NULL
                        : hf_find_first_prepared(&OWN_KERNELS, text + at, n - at, pattern, m);
}

static const uint8_t *find_first(const uint8_t *text, size_t n, const uint8_t *pattern, size_t m) {
    if (n - m + 1 >= VEC_BYTES)
        return find_first_wide(text, n, pattern, m);
    for (uint64_t bits = few_candidates(text, n, pattern, m); bits; bits &= bits - 1)
        if (hf_common_prefix(text + hf_lowest_bit(bits), pattern, m) == m)
            return text + hf_lowest_bit(bits);
    return NULL;
}

static const uint8_t *find_last(const uint8_t *text, size_t n, const uint8_t *pattern, size_t m) {
    size_t starts = n - m + 1, compared = 0;
    bool few = starts < VEC_BYTES;
    fixed_probes probes;
    load_fixed(&probes, pattern, m);
    for (size_t at = hf_excess(starts, VEC_BYTES);; at = hf_excess(at, VEC_BYTES)) {
        uint64_t bits =
            few ? few_candidates(text, n, pattern, m) : fixed_candidates(&probes, text + at);
        for (; bits; bits ^= UINT64_C(1) << hf_highest_bit(bits)) {
            size_t start = at + hf_highest_bit(bits);
            size_t agreed = hf_common_prefix(text + start, pattern, m);
            if (agreed == m)
                return text + start;
            compared += agreed;
            if (HF_UNLIKELY(compared > hf_oneshot_budget(starts - start, m)))
                return hf_find_last_linear(text, start + m, pattern, m);
        }
        if (at == 0)
            return NULL;
    }
}

static size_t count_byte(const uint8_t *text, size_t n, uint8_t byte) {
    if (n < GROUP_BYTES)
        return hf_count_bits(short_equal(text, n, byte));
    vec bytes = vec_splat(byte);
    size_t at = GROUP_BYTES - (uintptr_t)text % GROUP_BYTES;
    size_t total = hf_count_bits(group_equal(text, bytes) & hf_low_bits(at));
#ifdef VEC_HAS_COUNTERS
    /* That is faster than counting bits. No byte can overflow in one round. */
    for (const size_t round = 64 * VEC_BYTES; at + round <= n; at += round) {
        vec counters = vec_splat(0);
        HF_UNROLL_BY(4)
        for (const uint8_t *next = text + at; next < text + at + round; next += 2 * VEC_BYTES)
            counters = vec_count_marked(counters, vec_equal(vec_load(next), bytes),
                                        vec_equal(vec_load(next + VEC_BYTES), bytes));
        total += vec_sum(counters);
    }
#endif
    HF_UNROLL_BY(2)
    for (; at + GROUP_BYTES <= n; at += GROUP_BYTES) {
        total += hf_count_bits(group_equal(text + at, bytes));
    }
    uint64_t last_group = group_equal(text + n - GROUP_BYTES, bytes);
    return total + hf_count_bits(last_group & ~hf_low_bits(GROUP_BYTES - (n - at)));
}
