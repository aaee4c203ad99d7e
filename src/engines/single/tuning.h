/* The thresholds of the search for one pattern. They affect speed only, never results. Costs are
 * estimates in processor cycles, and only their ratios matter. */
#ifndef HF_ENGINES_SINGLE_TUNING_H
#define HF_ENGINES_SINGLE_TUNING_H

#include "engines/budget.h"

/* ---- Probes ---- */

enum {
    /* Probes are first chosen among this many leading bytes; misses can add any other. */
    HF_RANKED_SPAN = 128,
    /* Two probes run at the speed of the L2 cache, so one alone gains nothing. */
    HF_FEWEST_PROBES = 2,
    /* Misses before the probes are first reviewed: about what a review costs. */
    HF_FIRST_REVIEW = 16,
    /* Starts on which a review tries the probes: 200 cycles a try. */
    HF_SAMPLE_STARTS = 4096,
    /* Starts after which probes that miss little are reviewed too, in case fewer would do. */
    HF_REVIEW_DISTANCE = 1 << 20,
    /* A frequent pattern up to this long is counted faster by probing all of it. */
    HF_COUNTED_LENGTH = 5,
    /* It counts as frequent once a dense run has had this many groups. */
    HF_FEWEST_DENSE_GROUPS = 16,
    /* Probes in a shorter stretch of the pattern would pass too many starts. */
    HF_SHORTEST_STEADY = 3,
    /* Counting looks for capitals this far ahead, and then finds the text in the L1 cache. */
    HF_CHECKED_STARTS = 4096,
    /* When even the most probes lose to Two-Way, it takes over as if the pattern were longer by
     * this many bytes for each start that they were tried on. So retrying them costs little. */
    HF_BEATEN_BACKOFF = 8,
};

/* Whether to start with one more probe, when this share of starts is expected to pass. */
bool hf_wants_probe(unsigned probes, double passing);

/* Whether one more probe costs less than these misses among these starts. */
bool hf_probe_pays(size_t misses, size_t starts, unsigned vector_bytes);

/* Whether the misses are worth trying other probes for. */
bool hf_misses_matter(size_t misses, size_t starts, unsigned vector_bytes);

/* Whether the misses are so many that exchanging a probe cannot be enough. */
bool hf_misses_flood(size_t misses, size_t starts);

/* Whether the misses cost more than Two-Way would. */
bool hf_filter_is_beaten(size_t misses, size_t starts);

/* A long comparison counts as several misses. */
static inline size_t hf_miss_cost(size_t compared) {
    return 1 + compared / 128;
}

size_t hf_next_review(size_t misses);

/* From one group in 12 with a candidate, mispredicted branches cost more than storing all. */
static inline bool hf_is_dense(size_t groups, size_t starts) {
    return groups * 12 * 64 > starts;
}

/* ---- Skipping ---- */

enum {
    /* hf_memmem's table is on the stack: 8 KiB, for a pattern's first 263 bytes. */
    HF_STACK_SLOT_BITS = 13,
    HF_STACK_SKIP_SPAN = 263,
};

size_t hf_skip_stride(size_t pattern_size);
unsigned hf_skip_slot_bits(size_t stride);

/* Whether sampling these starts, and probing this many groups, beats probing them all. */
bool hf_skip_pays(size_t stride, size_t starts, size_t probed_groups, unsigned probes,
                  unsigned vector_bytes);

/* Starts to probe after skipping has not paid on these, so that trying again costs little. */
static inline size_t hf_skip_pause(size_t starts) {
    return 4 * starts + 16384;
}

/* The most starts in one run of a filter: how far it reads past a match before reporting it. */
static inline size_t hf_run_starts(size_t stride) {
    return hf_max(1 << 16, stride * 256 + 64);
}

/* ---- Short texts ---- */

/* Up to these sizes, setting up a search that learns would cost more than it could save. */
enum { HF_SHORT_STARTS = 2048, HF_SHORT_PATTERN = 64 };

/* ---- The budget ---- */

enum {
    /* Comparing two words costs no more than keeping account of it, so it is not charged. */
    HF_FREE_COMPARISON = 16,
    /* Bytes that may be compared for each start passed. That takes a cycle, which Two-Way cannot
     * beat. */
    HF_CREDIT_PER_START = 8,
};

static inline size_t hf_repay_debt(size_t debt, size_t starts_passed) {
    return starts_passed > debt / HF_CREDIT_PER_START ? 0
                                                      : debt - starts_passed * HF_CREDIT_PER_START;
}

/* ---- hf_memmem and hf_memrmem ---- */

/* Starts that hf_memmem searches before it prepares the pattern, which takes about as long. */
enum { HF_ONESHOT_STARTS = 8192 };

static inline uint64_t hf_oneshot_budget(size_t starts_passed, size_t pattern_size) {
    return (uint64_t)starts_passed * HF_CREDIT_PER_START + hf_debt_limit(pattern_size);
}

#endif
