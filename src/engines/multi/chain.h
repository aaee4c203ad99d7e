/* The filter for many short patterns of mixed lengths, in the manner of Hyperscan's FDR.
 *
 * Patterns are put in eight buckets by length, a bit each. Each gram of the text is hashed once, to
 * a slot of four bytes. Byte j rules out the buckets that have no pattern with that gram at offset
 * j. A start passes if its four grams leave some bucket.
 *
 * With grams of three bytes, "planet" is thus tested by pla, lan, ane and net. The bucket of "plan"
 * is never ruled out at offsets 2 and 3. So one pass tests each pattern on as much as it has. */
#ifndef HF_ENGINES_MULTI_CHAIN_H
#define HF_ENGINES_MULTI_CHAIN_H

#include "engines/multi/bloom.h"
#include "engines/multi/table.h"

enum { HF_CHAINED_GRAMS = 4, HF_LONGEST_CHAINED_GRAM = 4 };

typedef struct hf_chain_shape {
    uint8_t gram_size;
    uint8_t slot_bits; /* there are 2^slot_bits slots; 0 if the filter is not used */
} hf_chain_shape;

typedef struct hf_chain_filter {
    hf_chain_shape shape;
    bool caseless;
    const uint32_t *slots;
} hf_chain_filter;

/* Shifted, so that the bytes after a short gram drop out of the product. */
static inline uint32_t hf_chain_multiplier(hf_chain_shape shape) {
    return HF_HEAD_MULTIPLIER << (HF_LONGEST_CHAINED_GRAM - shape.gram_size) * 8;
}

/* For four bytes that begin with the gram. */
HF_INLINE uint32_t hf_chain_slot(uint32_t bytes, uint32_t multiplier, unsigned slot_bits,
                                 bool caseless) {
    return (bytes | (uint32_t)hf_blur_for(caseless)) * multiplier >> (32 - slot_bits);
}

/* For a filter that has its shape. */
hf_status hf_chain_build(hf_chain_filter *filter, const hf_patterns *patterns,
                         const hf_length_range *lengths, hf_memory *memory);

/* The slot for a gram past the end of the text, which no pattern has. */
uint32_t hf_chain_slot_past_end(const hf_chain_filter *filter);

bool hf_chain_is_sound(hf_chain_shape shape);

#endif
