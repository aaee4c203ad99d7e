/* Tests evenly spaced samples of a text against a Bloom filter. Included once for each instruction
 * set, after marks_kernel.h. No branch in the hashing loops depends on the text. */
#include "engines/multi/bloom.h"
#include "engines/multi/tuning.h"

typedef struct {
    hf_bloom bloom;
    hf_width width;
    bool two_bits;
    const uint8_t *first;
    size_t stride;
} sampling_rules;

#ifdef __AVX2__
#include <immintrin.h>

enum { LANES = 8, LONGEST_VECTOR_STRIDE = 4 };

HF_INLINE __m256i load_samples(const uint8_t *at, size_t stride, __m256i spread) {
    __m256i low = _mm256_castsi128_si256(_mm_loadu_si128((const __m128i *)at));
    __m128i high = _mm_loadu_si128((const __m128i *)(at + 4 * stride));
    return _mm256_shuffle_epi8(_mm256_inserti128_si256(low, high, 1), spread);
}

/* A third faster than the gather instruction on Zen 3, and safe from its slow microcode on Intel.
 */
HF_INLINE __m256i gather_words(const uint32_t *words, const uint32_t index[LANES]) {
#define WORD(lane) _mm256_set1_epi32((int)words[index[lane]])
#define PAIR(lane) _mm256_blend_epi32(WORD(lane), WORD((lane) + 1), 2 << (lane))
    return _mm256_blend_epi32(_mm256_blend_epi32(PAIR(0), PAIR(2), 0x0C),
                              _mm256_blend_epi32(PAIR(4), PAIR(6), 0xC0), 0xF0);
#undef PAIR
#undef WORD
}

/* Hashing and looking up are separate passes, so that no look-up waits for its own hash. */
enum { BATCH = 4 * GROUP_BYTES };

typedef struct {
    uint32_t indexes[BATCH], rest[BATCH];
} hash_batch;

HF_INLINE void store_hashes(hash_batch *batch, size_t at, const hf_bloom *bloom, __m256i heads,
                            __m256i tails, hf_width width) {
    __m256i blur = _mm256_set1_epi32((int)(uint32_t)bloom->blur);
    heads = _mm256_or_si256(heads, blur);
    tails = _mm256_or_si256(tails, blur);
    __m256i hash = _mm256_mullo_epi32(heads, _mm256_set1_epi32((int)bloom->multiplier));
    if (width == HF_UP_TO_8_BYTES)
        hash = _mm256_add_epi32(
            hash, _mm256_mullo_epi32(tails, _mm256_set1_epi32((int)HF_TAIL_MULTIPLIER)));
    int index_bits = (int)bloom->index_bits;
    _mm256_storeu_si256((__m256i *)(batch->indexes + at),
                        _mm256_srlv_epi32(hash, _mm256_set1_epi32(32 - index_bits)));
    _mm256_storeu_si256((__m256i *)(batch->rest + at),
                        _mm256_sllv_epi32(hash, _mm256_set1_epi32(index_bits)));
}

/* A bit for each of `count` hashes from `at` on, 64 at most, and for the rest of their vector. */
HF_INLINE uint64_t look_up_hashes(const hash_batch *batch, size_t at, size_t count,
                                  const uint32_t *words, bool two_bits) {
    uint64_t bits = 0;
    HF_UNROLL_BY(2)
    for (size_t i = 0; i < count; i += LANES) {
        __m256i word = gather_words(words, batch->indexes + at + i);
        __m256i choice = _mm256_loadu_si256((const __m256i *)(batch->rest + at + i));
        __m256i found = _mm256_sllv_epi32(word, _mm256_srli_epi32(choice, 27));
        if (two_bits)
            found = _mm256_and_si256(
                found,
                _mm256_sllv_epi32(word, _mm256_srli_epi32(_mm256_slli_epi32(choice, 5), 27)));
        bits |= (uint64_t)(uint32_t)_mm256_movemask_ps(_mm256_castsi256_ps(found)) << i;
    }
    return bits;
}

/* Takes whole vectors of samples, and so may read 50 bytes past the last one. */
HF_INLINE void hash_samples(hash_batch *batch, const sampling_rules *sampling, const uint8_t *at,
                            size_t count) {
    const hf_bloom bloom = sampling->bloom;
    size_t stride = sampling->stride;
    int step = (int)stride * 0x01010101, first = 0x03020100;
    __m256i spread = _mm256_broadcastsi128_si256(
        _mm_setr_epi32(first, first + step, first + 2 * step, first + 3 * step));
    HF_UNROLL_BY(2)
    for (size_t i = 0; i < count; i += LANES, at += LANES * stride) {
        hf_prefetch_beyond(at, TEXT_AHEAD);
        store_hashes(batch, i, &bloom, load_samples(at, stride, spread),
                     load_samples(at + bloom.last_word, stride, spread), sampling->width);
    }
}

/* The words at eight listed places, and `last_word` bytes further on. Reads 8 bytes at each. */
HF_INLINE void hash_listed(hash_batch *batch, hf_bloom bloom, const uint8_t *first,
                           const uint16_t *listed, size_t count, hf_width width) {
#define AT(lane) _mm256_set1_epi64x((long long)hf_load64(first + listed[i + (lane)]))
#define FOUR(lane)                                                                                 \
    _mm256_blend_epi32(_mm256_blend_epi32(AT(lane), AT((lane) + 1), 0x0C),                         \
                       _mm256_blend_epi32(AT((lane) + 4), AT((lane) + 5), 0xC0), 0xF0)
#define EVEN_WORDS(a, b)                                                                           \
    _mm256_castps_si256(_mm256_shuffle_ps(_mm256_castsi256_ps(a), _mm256_castsi256_ps(b), 0x88))
    __m256i shift = _mm256_set1_epi64x((long long)bloom.last_word * 8);
    for (size_t i = 0; i < count; i += LANES) {
        __m256i one = FOUR(0), other = FOUR(2);
        store_hashes(batch, i, &bloom, EVEN_WORDS(one, other),
                     EVEN_WORDS(_mm256_srlv_epi64(one, shift), _mm256_srlv_epi64(other, shift)),
                     width);
    }
#undef EVEN_WORDS
#undef FOUR
#undef AT
}

/* Looks up a batch of `size` hashes, and appends base + stride * i for each hash i that is found.
 */
HF_INLINE size_t append_found(const hash_batch *batch, size_t size, const uint32_t *words,
                              bool two_bits, uint16_t *list, size_t count, size_t base,
                              size_t stride) {
    for (size_t at = 0; at < size; at += GROUP_BYTES) {
        size_t group = hf_min(size - at, GROUP_BYTES);
        uint64_t bits =
            group == GROUP_BYTES
                ? look_up_hashes(batch, at, GROUP_BYTES, words, two_bits)
                : look_up_hashes(batch, at, group, words, two_bits) & hf_low_bits(group);
        count = append_bits(list, count, bits, base + at * stride, stride);
    }
    return count;
}

HF_INLINE size_t test_listed_by_vector(hf_bloom bloom, const uint8_t *first, uint16_t *listed,
                                       size_t listed_count, uint16_t *passed, hf_width width) {
    size_t count = 0;
    memset(listed + listed_count, 0, LANES * sizeof *listed); /* to fill the last vector */
    for (size_t done = 0; done < listed_count; done += BATCH) {
        hash_batch batch;
        size_t size = hf_min(listed_count - done, BATCH);
        hash_listed(&batch, bloom, first, listed + done, size, width);
        count = append_found(&batch, size, bloom.words, true, passed, count, done, 1);
    }
    for (size_t i = 0; i < count; i++)
        passed[i] = listed[passed[i]];
    return count;
}

HF_INLINE size_t test_samples_by_vector(const sampling_rules *sampling, size_t samples,
                                        uint16_t *passed) {
    size_t count = 0, stride = sampling->stride;
    for (size_t done = 0; done < samples; done += BATCH) {
        hash_batch batch;
        size_t size = hf_min(samples - done, BATCH);
        hash_samples(&batch, sampling, sampling->first + done * stride, size);
        count = append_found(&batch, size, sampling->bloom.words, sampling->two_bits, passed, count,
                             done * stride, stride);
    }
    return count;
}
#endif

HF_INLINE void answer_samples(const sampling_rules *sampling, size_t samples, uint8_t *answers,
                              bool caseless) {
    hf_bloom bloom = sampling->bloom;
    bloom.blur = hf_blur_for(caseless); /* now a constant */
    const uint8_t *at = sampling->first;
    HF_UNROLL_BY(4)
    for (size_t i = 0; i < samples; i++, at += sampling->stride)
        answers[i] =
            hf_bloom_test(&bloom, hf_bloom_hash(&bloom, at, sampling->width), sampling->two_bits);
}

/* Lists stride * i for each sample i that is in the filter. */
HF_INLINE size_t test_samples(const sampling_rules *sampling, size_t samples, uint16_t *passed) {
#ifdef __AVX2__
    if (sampling->width != HF_OVER_8_BYTES && sampling->stride <= LONGEST_VECTOR_STRIDE)
        return test_samples_by_vector(sampling, samples, passed);
#endif
    size_t count = 0, stride = sampling->stride;
    const hf_bloom bloom = sampling->bloom;
    const uint8_t *at = sampling->first;
    uint8_t answers[HF_SET_WINDOW + GROUP_BYTES];
    if (bloom.index_bits >= HF_DISTANT_INDEX_BITS)
        for (size_t i = 0; i < samples; i++) {
            hf_prefetch_beyond(at + i * stride, HF_SET_WINDOW);
            hf_prefetch(bloom.words + hf_bloom_index(&bloom, hf_bloom_hash(&bloom, at + i * stride,
                                                                           sampling->width)));
        }
    if (bloom.blur)
        answer_samples(sampling, samples, answers, true);
    else
        answer_samples(sampling, samples, answers, false);
    memset(answers + samples, 0, GROUP_BYTES);
    for (size_t i = 0; i < samples; i += GROUP_BYTES)
        count =
            append_bits(passed, count, group_equal(answers + i, vec_splat(1)), i * stride, stride);
    return count;
}

/* Lists those of the listed places that are in a filter with two bits a key. */
HF_INLINE size_t test_listed(hf_bloom bloom, const uint8_t *first, uint16_t *listed,
                             size_t listed_count, uint16_t *passed, hf_width width) {
#ifdef __AVX2__
    if (width != HF_OVER_8_BYTES && listed_count >= LANES)
        return test_listed_by_vector(bloom, first, listed, listed_count, passed, width);
#endif
    size_t count = 0;
    for (size_t i = 0; i < listed_count; i++) {
        passed[count] = listed[i];
        count += hf_bloom_test(&bloom, hf_bloom_hash(&bloom, first + listed[i], width), true);
    }
    return count;
}
