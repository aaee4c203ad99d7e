/* Rabin and Karp: roll a hash along the text, and compare only where it is a pattern's. A set
 * rolls one hash for each of its lengths. */
#ifndef HF_ENGINES_CLASSIC_RK_H
#define HF_ENGINES_CLASSIC_RK_H

#include "base/patterns.h"
#include "engines/observer.h"

struct hf_search;

typedef struct {
    size_t size;
    uint64_t leaving; /* radix^size, the weight of a byte as it leaves the window */
} hf_rk_length;

typedef struct {
    uint64_t radix, modulus; /* below 2^32, so that products fit */
    uint8_t digit[256];
    const hf_rk_length *lengths; /* rising */
    size_t length_count;
    /* Patterns with their hashes, chained by hash and length. */
    const uint32_t *hashes, *first_in_slot, *next_in_slot, *first_equal;
    size_t slot_mask;
} hf_rk;

hf_status hf_rk_build(hf_rk *rk, const hf_patterns *patterns, const hf_options *options,
                      hf_memory *memory);
void hf_rk_describe(const hf_rk *rk, const hf_patterns *patterns, hf_cell_sink *sink);
void hf_rk_run(struct hf_search *search);

#endif
