/* Randomness for hashes that no input should be able to defeat. Results never depend on it. */
#ifndef HF_BASE_RANDOM_H
#define HF_BASE_RANDOM_H

#include <sys/random.h>
#include <time.h>

#include "base/bytes.h"

static inline uint64_t hf_random_seed(void) {
    uint64_t seed;
    if (getrandom(&seed, sizeof seed, GRND_NONBLOCK) == (ssize_t)sizeof seed)
        return seed;
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    return (uint64_t)now.tv_nsec ^ (uintptr_t)&now;
}

static inline uint64_t hf_next_random(uint64_t *state) {
    uint64_t mixed = *state += HF_HASH_MULTIPLIER;
    mixed = (mixed ^ mixed >> 32) * HF_HASH_MULTIPLIER;
    return mixed ^ mixed >> 29;
}

#endif
