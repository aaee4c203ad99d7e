#define _CRT_RAND_S /* Windows declares rand_s only if asked */
#include "base/random.h"

#include <stdlib.h>
#include <time.h>

#ifdef __linux__
#include <sys/random.h>
#endif

static bool ask_the_system(uint64_t *seed) {
#if defined(__linux__)
    return getrandom(seed, sizeof *seed, GRND_NONBLOCK) == (ssize_t)sizeof *seed;
#elif defined(_WIN32)
    unsigned low = 0, high = 0;
    bool has_both = rand_s(&low) == 0 && rand_s(&high) == 0;
    *seed = (uint64_t)high << 32 | low;
    return has_both;
#else
    arc4random_buf(seed, sizeof *seed);
    return true;
#endif
}

uint64_t hf_random_seed(void) {
    uint64_t seed;
    return ask_the_system(&seed)
               ? seed
               : (uint64_t)time(NULL) << 32 ^ (uint64_t)clock() ^ (uintptr_t)&seed;
}
