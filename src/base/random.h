/* Randomness for hashes that no input should be able to defeat. Results never depend on it. */
#ifndef HF_BASE_RANDOM_H
#define HF_BASE_RANDOM_H

#include "base/bytes.h"

uint64_t hf_random_seed(void);

static inline uint64_t hf_next_random(uint64_t *state) {
    uint64_t mixed = *state += HF_HASH_MULTIPLIER;
    mixed = (mixed ^ mixed >> 32) * HF_HASH_MULTIPLIER;
    return mixed ^ mixed >> 29;
}

#endif
