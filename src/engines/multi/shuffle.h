/* The filter for small sets, in the manner of Hyperscan's Teddy.
 *
 * Patterns are put in eight buckets, a bit each. A byte shuffle looks
 * up half a byte at one offset from each start, and gives the buckets that allow it. A start
 * passes if some bucket survives every look-up. */
#ifndef HF_ENGINES_MULTI_SHUFFLE_H
#define HF_ENGINES_MULTI_SHUFFLE_H

#include "engines/multi/table.h"

enum { HF_MOST_LOOKUPS = 8, HF_MOST_SHUFFLED = 128 };

typedef struct hf_shuffle_filter {
    uint32_t count; /* of look-ups; 0 if the filter is not used */
    uint32_t plain; /* all are of the low half of ASCII bytes, which needs no masking */
    uint32_t offset[HF_MOST_LOOKUPS];
    uint8_t shift[HF_MOST_LOOKUPS]; /* 0 or 4 */
    uint8_t buckets[HF_MOST_LOOKUPS][16];
} hf_shuffle_filter;

/* For at most HF_MOST_SHUFFLED patterns, given as their first `size` bytes. `shares` are the
 * expected shares of the byte values in the text. Returns the share of starts expected to pass. */
double hf_shuffle_build(hf_shuffle_filter *filter, const uint8_t *const *patterns, size_t count,
                        size_t size, const double shares[256]);

bool hf_shuffle_is_sound(const hf_shuffle_filter *filter, size_t shortest);

#endif
