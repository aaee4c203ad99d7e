/* The filter for large sets: Rabin and Karp's idea, with Bloom filters for the set of hashes.
 *
 * It looks at a window that every pattern of a tier has, in up to three stages:
 *
 * 1. One gram is hashed for each stride of starts, which is q-gram sampling.
 *    Two short cuts take its place while they pay. One follows pivots, as pivots.h explains. The
 *    other finds the runs of text that are made of the patterns' few byte values.
 * 2. The whole window is hashed for each start that is left.
 * 3. Where many windows are common in text, the bytes that follow are hashed too. */
#ifndef HF_ENGINES_MULTI_HASHED_H
#define HF_ENGINES_MULTI_HASHED_H

#include "engines/multi/pivots.h"

enum {
    HF_WIDEST_WINDOW = 32,
    HF_WINDOW_OFFSETS = 256,
    HF_HASHED_BYTES = 16,
    HF_MOST_FOLLOWING = 4
};

typedef struct hf_hashed_shape {
    uint32_t window_start, window_size;
    uint32_t gram_size; /* the stride is window_size - gram_size + 1; at 1 there is no stage 1 */
    uint8_t gram_bits, window_bits, longer_bits; /* each filter has 2^bits bits; 0 for no stage 3 */
    uint8_t most_runs;    /* in 256ths of the starts, for finding them to pay; 0 not to try */
    uint8_t alphabet[16]; /* bit (byte >> 4) % 8 of entry byte % 16, for each byte in a window */
    hf_pivot_shape pivots;
    uint8_t unused[2];
} hf_hashed_shape;

typedef struct hf_hashed_filter {
    hf_hashed_shape shape;
    bool caseless;
    const uint32_t *grams, *windows, *longer, *pivots;
} hf_hashed_filter;

static inline size_t hf_hashed_stride(const hf_hashed_shape *shape) {
    return shape->window_size - shape->gram_size + 1;
}

hf_status hf_hashed_build(hf_hashed_filter *filter, const hf_patterns *patterns,
                          const hf_length_range *lengths, hf_memory *memory);

bool hf_hashed_is_sound(const hf_hashed_shape *shape, size_t shortest);

#endif
