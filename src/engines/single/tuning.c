#include "engines/single/tuning.h"

#include "engines/single/skip.h"

/* A miss is a mispredicted branch and a comparison. A probe is one unaligned load a vector. */
static const double MISS_CYCLES = 30, PROBE_CYCLES = 0.8;

/* A sample is a load, a multiplication and a look-up. A group in doubt is probed out of order. */
static const double SAMPLE_CYCLES = 1.7, DOUBT_CYCLES = 12;

bool hf_wants_probe(unsigned probes, double passing) {
    /* The guess is rough, and a probe too few is soon added, so it errs low. */
    return probes < HF_FEWEST_PROBES || (probes < 5 && passing > 1.0 / 400);
}

bool hf_probe_pays(size_t misses, size_t starts, unsigned vector_bytes) {
    return (double)misses * MISS_CYCLES * vector_bytes > (double)starts * PROBE_CYCLES;
}

bool hf_misses_matter(size_t misses, size_t starts, unsigned vector_bytes) {
    /* Exchanging a probe is free, so it is tried well before adding one would pay. */
    return hf_probe_pays(misses * 4, starts, vector_bytes);
}

bool hf_misses_flood(size_t misses, size_t starts) {
    return misses > starts / 64;
}

bool hf_filter_is_beaten(size_t misses, size_t starts) {
    return misses > starts / 16;
}

size_t hf_next_review(size_t misses) {
    /* Reviews grow rarer, so a text that no probes suit spends little on them. */
    return hf_min(misses + misses / 2, 1024);
}

size_t hf_skip_stride(size_t pattern_size) {
    return hf_min(pattern_size - HF_GRAM_BYTES + 1, HF_SKIP_LONGEST_STRIDE);
}

unsigned hf_skip_slot_bits(size_t stride) {
    /* 64 slots or more a gram, while the table stays within the L1 cache. */
    return (unsigned)hf_min(hf_max(hf_highest_bit(stride) + 7, 12), 15);
}

bool hf_skip_pays(size_t stride, size_t starts, size_t probed_groups, unsigned probes,
                  unsigned vector_bytes) {
    double per_start = probes * PROBE_CYCLES / vector_bytes;
    double sampling = (double)starts / (double)stride * SAMPLE_CYCLES;
    double doubts = (double)probed_groups * (DOUBT_CYCLES + 64 * per_start);
    return sampling + doubts < (double)starts * per_start;
}
