/* Skipping for long patterns, by q-gram sampling. Every occurrence covers one whole gram among
 * samples taken a stride apart, so a sample that is not in the pattern rules out a stride of starts
 * unread. */
#ifndef HF_ENGINES_SINGLE_SKIP_H
#define HF_ENGINES_SINGLE_SKIP_H

#include "base/bytes.h"

enum { HF_GRAM_BYTES = 8, HF_SKIP_SHORTEST = 16, HF_SKIP_LONGEST_STRIDE = 4096 };

typedef struct hf_skip_table {
    size_t stride;  /* 0 when there is no table */
    unsigned shift; /* turns a gram's hash into its slot */
    unsigned part_shift;
    /* Bit i: a sample with this hash allows starts in the stride's i'th part, of up to 8. */
    const uint8_t *parts;
} hf_skip_table;

static inline size_t hf_gram_slot(uint64_t gram, unsigned shift, bool caseless) {
    return (size_t)((gram | hf_blur_for(caseless)) * HF_HASH_MULTIPLIER >> shift);
}

/* `slots` has room for 2^slot_bits bytes. The pattern has at least stride + 7. */
void hf_skip_build(hf_skip_table *table, const uint8_t *pattern, size_t stride, uint8_t *slots,
                   unsigned slot_bits, bool caseless);

#endif
