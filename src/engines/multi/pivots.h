/* A first stage for sets in which nearly every pattern has a certain byte, its pivot: the dot of a
 * domain, or the slash of a path.
 *
 * A vector loop finds the pivots in the text. The four bytes around each are hashed to a slot,
 * which says how far before them a pattern could start. So the rest of the text is never hashed. */
#ifndef HF_ENGINES_MULTI_PIVOTS_H
#define HF_ENGINES_MULTI_PIVOTS_H

#include "engines/multi/bloom.h"
#include "engines/multi/table.h"

enum {
    /* The first is the usual pivot. The others serve the odd patterns that lack it. */
    HF_PIVOT_BYTES = 3,
    HF_PIVOT_GRAM = 4,
    /* A pattern's gram starts less than this far into it. */
    HF_PIVOT_OFFSETS = 32,
};

typedef struct hf_pivot_shape {
    uint8_t bytes[HF_PIVOT_BYTES]; /* blurred, if case is ignored */
    uint8_t before;                /* the bytes of a gram that come before its pivot */
    uint8_t slot_bits;             /* there are 2^slot_bits slots; 0 if the stage is not used */
    uint8_t most;                  /* in 256ths of the text, for the stage to pay */
} hf_pivot_shape;

/* Bit 31 - i of a slot says that some pattern has a gram with that hash at offset i. */
HF_INLINE uint32_t hf_pivot_slot(const uint8_t *gram, unsigned slot_bits, uint32_t blur) {
    return (hf_load32(gram) | blur) * HF_HEAD_MULTIPLIER >> (32 - slot_bits);
}

/* Finds the rarest byte that nearly all of a sample of the patterns have, and sets the shape's
 * `bytes` and `before`. Returns its share of the text, by `shares`, or 1 if there is none. */
double hf_choose_pivot(hf_pivot_shape *shape, const hf_patterns *patterns,
                       const double shares[256]);

/* Returns the slots. If too many patterns lack the pivot, it sets `slot_bits` to 0 instead. */
const uint32_t *hf_pivots_build(hf_pivot_shape *shape, const hf_patterns *patterns,
                                const hf_length_range *lengths, bool caseless, hf_memory *memory);

static inline bool hf_pivots_are_sound(const hf_pivot_shape *shape) {
    return shape->before < HF_PIVOT_GRAM && shape->slot_bits <= 24;
}

#endif
