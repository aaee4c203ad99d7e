/* The filter for small sets, in the manner of Hyperscan's Teddy.
 *
 * Patterns are put in eight buckets, a bit each. A byte shuffle looks up part of the byte at one
 * offset from each start, and gives the buckets that allow it. A start passes if some bucket
 * survives every look-up. The part is either half of the byte, or with AVX-512 its low six bits. */
#ifndef HF_ENGINES_MULTI_SHUFFLE_H
#define HF_ENGINES_MULTI_SHUFFLE_H

#include "base/bytes.h"

enum { HF_MOST_LOOKUPS = 8, HF_MOST_SHUFFLED = 128 };

typedef struct hf_shuffle_filter {
    /* A look-up of four bits uses the first 16 of its row. */
    _Alignas(64) uint8_t buckets[HF_MOST_LOOKUPS][64];
    uint8_t slides[HF_MOST_LOOKUPS][64]; /* offset, offset + 1 and so on, as vec_slide takes */
    uint8_t offset[HF_MOST_LOOKUPS];
    uint8_t shift[HF_MOST_LOOKUPS]; /* 0, or 4 for the high half */
    uint32_t count;                 /* of look-ups; 0 if none would pay */
    bool plain;                     /* the text's bytes need no shifting or masking */
    bool caseless;
} hf_shuffle_filter;

typedef struct {
    const uint8_t *patterns[HF_MOST_SHUFFLED];
    size_t count;
    size_t size;          /* of the shortest pattern */
    const double *shares; /* of the 256 byte values, as expected in the text */
    unsigned lookup_bits; /* 4 or 6 */
    bool caseless;
} hf_shuffle_request;

/* Returns the expected cycles a start, with those of looking its candidates up. */
double hf_shuffle_build(hf_shuffle_filter *filter, const hf_shuffle_request *request);

#endif
