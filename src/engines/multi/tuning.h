/* The thresholds of the search for a set, and the cost model that chooses its tiers and filters.
 * They affect speed only, never results. Costs are estimates in processor cycles, and only their
 * ratios matter. */
#ifndef HF_ENGINES_MULTI_TUNING_H
#define HF_ENGINES_MULTI_TUNING_H

#include "engines/budget.h"

struct hf_hashed_shape;
struct hf_length_range;
struct hf_survey;

enum {
    /* Comparing this many entries costs about what hashing into a further node does. */
    HF_LONGEST_BUCKET = 6,
    /* A search filters this many starts at first, as the caller may stop early. */
    HF_FIRST_WINDOW = 128,
    /* A table of fewer entries stays in the L2 cache. With more candidates in a window, most are
     * inside earlier matches, or repeat, and prefetching for them is waste. */
    HF_CACHED_ENTRIES = 4096,
    HF_MOST_PREFETCHED = 512,
    HF_LONGEST_PREFETCHED_KEY = 64,
    /* A filter of 1 MiB or more is asked for its words ahead of their use. */
    HF_DISTANT_INDEX_BITS = 18,
    /* Windows to go without a short cut, after one in which it did not pay. */
    HF_RUN_PAUSE = 7,
    /* The automaton's full rows take at most 4 MiB. */
    HF_ROW_ENTRIES = 1 << 20,
    HF_AUTOMATON_STARTS = 2048,
};

/* Buckets of one pattern or none spare mispredicted branches, which is worth the memory in a small
 * table. */
static inline size_t hf_bucket_count(size_t patterns, bool is_root) {
    return hf_max(patterns, 1) * (!is_root ? 1 : patterns <= 2048 ? 8 : patterns <= 50000 ? 2 : 1);
}

/* Each stretch rereads the longest pattern's worth of text: half as much again, at most. */
static inline size_t hf_automaton_starts(size_t longest) {
    return hf_max(HF_AUTOMATON_STARTS, 2 * longest);
}

static inline bool hf_filter_is_idle(size_t candidates, size_t starts) {
    return candidates > starts / 4;
}

/* A look-up that fails costs about as much as filtering 12 starts. */
static inline bool hf_unfiltered_pays(size_t failed_lookups, size_t starts) {
    return failed_lookups <= starts / 12;
}

/* Splits the lengths into tiers, and returns how many. */
uint32_t hf_plan_tiers(const struct hf_survey *survey, struct hf_length_range *tiers);

/* The expected cycles a start of each filter, its candidates' look-ups included. `shape`, if not
 * null, gets the best hashed filter. */
double hf_shuffle_cost(unsigned lookups, bool plain, double passing);
double hf_plan_hashed(const struct hf_length_range *lengths, double alphabet,
                      struct hf_hashed_shape *shape);

uint32_t hf_line_filter_bits(size_t count);

/* The look-up work that a set may do for each start passed: about what its automaton would take. */
static inline size_t hf_set_credit(uint64_t pattern_bytes) {
    return pattern_bytes < 1 << 16 ? 12 : 64;
}

#endif
