/* The thresholds of the search for a set, and the cost model that chooses its tiers and filters.
 * They affect speed only, never results. Costs are estimates in processor cycles, and only their
 * ratios matter. */
#ifndef HF_ENGINES_MULTI_TUNING_H
#define HF_ENGINES_MULTI_TUNING_H

#include "engines/budget.h"

struct hf_chain_shape;
struct hf_hashed_shape;
struct hf_length_range;
struct hf_survey;

enum {
    /* Comparing this many entries costs about what hashing into a further node does. */
    HF_LONGEST_BUCKET = 8,
    /* A search filters this many starts at first, as the caller may stop early. One that is sure to
     * stop at its first match begins with fewer still, unless its filter is fast. */
    HF_FIRST_WINDOW = 2048,
    HF_FIRST_HASHED_WINDOW_FOR_ONE = 512,
    HF_FIRST_CHAINED_WINDOW_FOR_ONE = 128,
    /* The longest texts that are screened. On longer ones the filters repay their set-up. */
    HF_LONGEST_SHUFFLE_SCREENED = 2048,
    HF_LONGEST_PIVOT_SCREENED = 128,
    HF_LONGEST_CHAIN_SCREENED = 192,
    HF_LONGEST_GRAM_SCREENED = 192,
    /* Only a set with patterns this short is expected to match most lines. */
    HF_LONGEST_COMMON_PATTERN = 8,
    /* The patterns of a table with fewer entries stay in the L2 cache, and need no prefetching. */
    HF_CACHED_ENTRIES = 4096,
    /* Candidates are hashed this many at a time, at most and at first. */
    HF_LARGEST_BATCH = 64,
    HF_FIRST_BATCH = 8,
    HF_LONGEST_BATCHED_KEY = 512,
    /* A filter of 1 MiB or more is asked for its words ahead of their use. */
    HF_DISTANT_INDEX_BITS = 18,
    /* Windows to go without a short cut, after one in which it did not pay. */
    HF_SHORT_CUT_PAUSE = 7,
    /* Fewer starts than this are sampled sooner than their runs are found. */
    HF_FEWEST_RUN_STARTS = 256,
    HF_AUTOMATON_STARTS = 8192,
    /* A window with fewer starts is too small to be called dense. */
    HF_FEWEST_DENSE_STARTS = 256,
    /* Where most starts match, the automaton takes a stretch, and then the filters get a trial. */
    HF_SHORTEST_DENSE_STRETCH = 8192,
    HF_LONGEST_DENSE_STRETCH = 1 << 17,
    HF_DENSE_TRIAL = 512,
    /* For speed alone, no automaton is built for more bytes of patterns, or for longer ones. */
    HF_MOST_DENSE_BYTES = 16 << 20,
    HF_LONGEST_DENSE_PATTERN = 128,
};

/* Buckets of one pattern or none spare mispredicted branches, which is worth the memory in a small
 * table. */
static inline size_t hf_bucket_count(size_t patterns, bool is_root, size_t key_size) {
    size_t each = !is_root ? 1 : patterns <= 2048 ? 8 : patterns <= 50000 ? 2 : 1;
    /* However many patterns there are, a key of one byte has few values. */
    return hf_min(hf_max(patterns, 1) * each, key_size == 1 ? 512 : SIZE_MAX);
}

/* Each stretch rereads the longest pattern's worth of text: half as much again, at most. */
static inline size_t hf_automaton_starts(size_t longest) {
    return hf_max(HF_AUTOMATON_STARTS, 2 * longest);
}

/* Hashing is charged to the budget only when its candidate is looked up. So where keys may be long,
 * none is hashed ahead. */
static inline size_t hf_first_batch(size_t longest) {
    return longest > HF_LONGEST_BATCHED_KEY ? 1 : HF_FIRST_BATCH;
}

/* After `count` candidates, of which `used` were not passed over by matches. */
static inline size_t hf_next_batch(size_t batch, size_t count, size_t used, size_t longest) {
    size_t next = 2 * used > count ? 2 * batch : used;
    return longest > HF_LONGEST_BATCHED_KEY ? 1 : hf_max(hf_min(next, HF_LARGEST_BATCH), 1);
}

/* Whether most groups of starts that have a run have only one, as with ids in a log. */
static inline bool hf_runs_come_singly(size_t runs, size_t groups) {
    return 4 * runs <= 5 * groups;
}

/* With fewer look-ups, most lines cannot have matched, and counting the marks would be wasted. */
static inline bool hf_lines_are_worth_review(size_t lookups, size_t starts) {
    return lookups > starts / 512;
}

/* Whether a filter marked many starts, and most were never looked up. */
static inline bool hf_filter_is_idle(size_t marked, size_t lookups, size_t starts) {
    return marked > starts / 32 && marked > 3 * lookups;
}

/* A look-up that fails costs about as much as filtering 24 starts. The first few are forgiven. */
static inline bool hf_unfiltered_pays(size_t failed_lookups, size_t starts) {
    return failed_lookups <= starts / 24 + 48;
}

/* A look-up costs about as much as the automaton does on ten starts. */
static inline bool hf_lookups_are_dense(size_t lookups, size_t starts) {
    return lookups > starts / 10;
}

/* Building the automaton costs about one look-up for every four bytes of the patterns. */
static inline size_t hf_lookups_worth_an_automaton(size_t pattern_bytes) {
    return pattern_bytes / 4 + 1024;
}

/* Splits the lengths into tiers, and returns how many. */
uint32_t hf_plan_tiers(const struct hf_survey *survey, struct hf_length_range *tiers);

/* The expected cycles a start of each filter, its candidates' look-ups included. The last two also
 * give the best shape for the filter. */
double hf_shuffle_cost(unsigned lookups, bool plain, double passing);
double hf_plan_chain(const struct hf_length_range *lengths, const struct hf_survey *survey,
                     struct hf_chain_shape *shape);
double hf_plan_hashed(const struct hf_length_range *lengths, const struct hf_survey *survey,
                      struct hf_hashed_shape *shape);

/* Whether a chain filter would turn most short texts away. Gives its shape. */
bool hf_chain_screens_well(const struct hf_length_range *lengths, const struct hf_survey *survey,
                           struct hf_chain_shape *shape);

/* Whether a hashed filter's own grams would, and sooner. */
bool hf_grams_screen_well(const struct hf_hashed_shape *shape);

uint32_t hf_line_filter_bits(size_t count);

/* The look-up work that a set may do for each start passed: about what its automaton would take. */
static inline size_t hf_set_credit(uint64_t pattern_bytes) {
    return pattern_bytes < 1 << 16 ? 12 : 64;
}

#endif
