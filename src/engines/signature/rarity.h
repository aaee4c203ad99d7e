/* Guesses which bytes of a part the text will match least often. */
#ifndef HF_ENGINES_SIGNATURE_RARITY_H
#define HF_ENGINES_SIGNATURE_RARITY_H

#include "engines/signature/signatures.h"

/* Bytes of a part that could serve as its anchor. */
typedef struct {
    size_t offset, size;
    size_t spellings; /* more than one where bases are degenerate */
    double passing;   /* the expected share of starts at which one of them occurs */
} hf_stretch;

/* What many signatures share is common in their texts too: an idiom of the compiler, say. */
typedef struct {
    uint8_t *counts; /* by hash; null if nothing was counted */
    uint64_t slots;
    double total;
} hf_gram_counts;

/* Over the first so many of the set's masks and values. */
void hf_count_grams(hf_gram_counts *grams, const hf_signatures *set, size_t bytes,
                    hf_memory *memory);

/* Its `passing` is 1 if the part has none. */
hf_stretch hf_rarest_stretch(const hf_signatures *set, const hf_gram_counts *grams,
                             const hf_part *part);

/* Returns the share of starts that are expected to pass them. */
double hf_choose_probes(const hf_signatures *set, hf_part *part);

#endif
