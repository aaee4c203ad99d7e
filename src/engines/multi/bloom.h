/* Bloom filters of short byte strings, in which a string's bits all lie in one 32-bit word.
 * These are known as register-blocked Bloom filters. */
#ifndef HF_ENGINES_MULTI_BLOOM_H
#define HF_ENGINES_MULTI_BLOOM_H

#include "base/bytes.h"

#define HF_HEAD_MULTIPLIER UINT32_C(0x9E3779B1)
#define HF_TAIL_MULTIPLIER UINT32_C(0x85EBCA77)

/* A string is hashed by its first and its last word. Words of 32 bits suit vectors. */
typedef enum { HF_UP_TO_4_BYTES, HF_UP_TO_8_BYTES, HF_OVER_8_BYTES } hf_width;

static inline hf_width hf_width_of(size_t size) {
    return size <= 4 ? HF_UP_TO_4_BYTES : size <= 8 ? HF_UP_TO_8_BYTES : HF_OVER_8_BYTES;
}

typedef struct {
    const uint32_t *words;
    unsigned index_bits; /* there are 2^index_bits words */
    uint32_t multiplier; /* shifted, so that the bytes after a short string drop out */
    size_t last_word;
    uint64_t blur;
} hf_bloom;

/* A filter of 2^bits bits, for strings of `size` bytes, or 0 if they are hashed elsewhere. Hashing
 * reads at least 4. */
static inline hf_bloom hf_bloom_of(const uint32_t *words, unsigned bits, size_t size,
                                   bool caseless) {
    return (hf_bloom){words, bits - 5, HF_HEAD_MULTIPLIER << hf_excess(4, size) % 4 * 8,
                      hf_excess(size, size <= 8 ? 4 : 8), hf_blur_for(caseless)};
}

static inline uint64_t hf_bloom_words(unsigned bits) {
    return UINT64_C(1) << (bits - 5);
}

static inline bool hf_bloom_is_sound(unsigned bits, bool needed) {
    return bits == 0 ? !needed : bits >= 6 && bits <= 34;
}

/* The top bits choose the word, the next five a bit, and the five after those a second bit. */
HF_INLINE uint64_t hf_bloom_hash(const hf_bloom *bloom, const uint8_t *at, hf_width width) {
    if (width == HF_OVER_8_BYTES) {
        uint64_t head = (hf_load64(at) | bloom->blur) * HF_HASH_MULTIPLIER;
        uint64_t tail = hf_load64(at + bloom->last_word) | bloom->blur;
        return ((head << 29 | head >> 35) ^ tail) * HF_HASH_MULTIPLIER;
    }
    uint32_t blur = (uint32_t)bloom->blur, hash = (hf_load32(at) | blur) * bloom->multiplier;
    if (width == HF_UP_TO_8_BYTES)
        hash += (hf_load32(at + bloom->last_word) | blur) * HF_TAIL_MULTIPLIER;
    return (uint64_t)hash << 32;
}

/* The hash of a string that is followed by these bytes. */
static inline uint64_t hf_extend_hash(uint64_t hash, uint32_t following, unsigned how_many) {
    uint64_t bytes = following & hf_low_bits((size_t)how_many * 8);
    return ((hash >> 32) + (bytes << 24) + how_many) * HF_HASH_MULTIPLIER;
}

static inline size_t hf_bloom_index(const hf_bloom *bloom, uint64_t hash) {
    return (size_t)(hash >> (64 - bloom->index_bits));
}

static inline unsigned hf_bloom_bit(const hf_bloom *bloom, uint64_t hash, unsigned which) {
    return (unsigned)(hash >> (59 - 5 * which - bloom->index_bits)) % 32;
}

/* Bits count from the top, where a vector keeps its signs. */
static inline uint32_t hf_bloom_mask(const hf_bloom *bloom, uint64_t hash, bool two_bits) {
    return 1U << 31 >> hf_bloom_bit(bloom, hash, 0) |
           (uint32_t)two_bits << 31 >> hf_bloom_bit(bloom, hash, 1);
}

HF_INLINE bool hf_bloom_test(const hf_bloom *bloom, uint64_t hash, bool two_bits) {
    uint32_t word = bloom->words[hf_bloom_index(bloom, hash)];
    uint32_t first = word << hf_bloom_bit(bloom, hash, 0);
    return (two_bits ? first & word << hf_bloom_bit(bloom, hash, 1) : first) >> 31;
}

#endif
