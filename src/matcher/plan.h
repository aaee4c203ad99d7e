/* Every threshold and every choice between engines, here and in plan.c. None affects results.
 * Costs are in cycles, as measured with `make bench` on AMD Zen 3 with AVX2. */
#ifndef HF_MATCHER_PLAN_H
#define HF_MATCHER_PLAN_H

#include "base/bytes.h"
#include "hayfork.h"

struct hf_hashed_shape;
struct hf_length_range;
struct hf_survey;

typedef enum { HF_SINGLE, HF_SET, HF_CLASSIC, HF_RABIN_KARP, HF_SIGNATURES } hf_matcher_kind;

hf_matcher_kind hf_plan_kind(size_t count, size_t longest, hf_engine asked);
bool hf_plan_hashes_lines(size_t count, hf_engine asked);
hf_engine hf_plan_leading_engine(const hf_matcher *matcher);

/* ---- One pattern: probes ---- */

enum {
    /* Probes are first chosen among this many leading bytes; misses can add any other. */
    HF_PLAN_RANKED_SPAN = 128,
    /* Two probes run at the speed of the L2 cache, so one alone gains nothing. */
    HF_PLAN_FEWEST_PROBES = 2,
    /* Misses before the probes are first reviewed: about what a review costs. */
    HF_PLAN_FIRST_REVIEW = 16,
    /* Starts on which a review tries the probes: 200 cycles a try. */
    HF_PLAN_SAMPLE_STARTS = 4096,
    /* Starts after which probes that miss little are reviewed too, in case fewer would do. */
    HF_PLAN_REVIEW_DISTANCE = 1 << 20,
    /* A frequent pattern up to this long is counted faster by probing all of it. */
    HF_PLAN_COUNTED_LENGTH = 5,
};

/* Whether to start with one more probe, when this share of starts is expected to pass. */
bool hf_plan_wants_probe(unsigned probes, double passing);

/* Whether one more probe costs less than these misses among these starts. */
bool hf_plan_probe_pays(size_t misses, size_t starts, unsigned vector_bytes);

/* Whether the misses are worth trying other probes for. */
bool hf_plan_misses_matter(size_t misses, size_t starts, unsigned vector_bytes);

/* Whether the misses are so many that exchanging a probe cannot be enough. */
bool hf_plan_misses_flood(size_t misses, size_t starts);

/* Whether the misses cost more than Two-Way would. */
bool hf_plan_filter_is_beaten(size_t misses, size_t starts);

/* A long comparison counts as several misses. */
static inline size_t hf_plan_miss_cost(size_t compared) {
    return 1 + compared / 128;
}

size_t hf_plan_next_review(size_t misses);

/* From one group in 12 with a candidate, mispredicted branches cost more than storing all. */
static inline bool hf_plan_is_dense(size_t groups, size_t starts) {
    return groups * 12 * 64 > starts;
}

/* ---- One pattern: skipping ---- */

enum {
    /* hf_memmem's table is on the stack: 8 KiB, for a pattern's first 263 bytes. */
    HF_PLAN_STACK_SLOT_BITS = 13,
    HF_PLAN_STACK_SKIP_SPAN = 263,
};

size_t hf_plan_skip_stride(size_t pattern_size);
unsigned hf_plan_skip_slot_bits(size_t stride);

/* Whether sampling these starts, and probing this many groups, beats probing them all. */
bool hf_plan_skip_pays(size_t stride, size_t starts, size_t probed_groups, unsigned probes,
                       unsigned vector_bytes);

/* Starts to probe after skipping has not paid on these, so that trying again costs little. */
static inline size_t hf_plan_skip_pause(size_t starts) {
    return 4 * starts + 16384;
}

/* The most starts in one run of a filter: how far it reads past a match before reporting it. */
static inline size_t hf_plan_run_starts(size_t stride) {
    return hf_max(1 << 16, stride * 256 + 64);
}

/* ---- Sets ---- */

enum {
    /* Comparing this many entries costs about what hashing into a further node does. */
    HF_PLAN_LONGEST_BUCKET = 6,
    HF_PLAN_FIRST_WINDOW = 128,
    /* A table of fewer entries stays in the L2 cache. With more candidates in a window, most are
     * inside earlier matches, or repeat, and prefetching for them is waste. */
    HF_PLAN_CACHED_ENTRIES = 4096,
    HF_PLAN_MOST_PREFETCHED = 512,
    HF_PLAN_LONGEST_PREFETCHED_KEY = 64,
    /* A filter of 1 MiB or more is asked for its words ahead of their use. */
    HF_PLAN_DISTANT_INDEX_BITS = 18,
    /* Windows to go without a short cut, after one in which it did not pay. */
    HF_PLAN_RUN_PAUSE = 7,
    /* The automaton's full rows take at most 4 MiB. */
    HF_PLAN_ROW_ENTRIES = 1 << 20,
    HF_PLAN_AUTOMATON_STARTS = 2048,
};

/* Buckets of one pattern or none spare mispredicted branches, which is worth the memory in a small
 * table. */
static inline size_t hf_plan_bucket_count(size_t patterns, bool is_root) {
    return hf_max(patterns, 1) * (!is_root ? 1 : patterns <= 2048 ? 8 : patterns <= 50000 ? 2 : 1);
}

/* Each stretch rereads the longest pattern's worth of text: half as much again, at most. */
static inline size_t hf_plan_automaton_starts(size_t longest) {
    return hf_max(HF_PLAN_AUTOMATON_STARTS, 2 * longest);
}

static inline bool hf_plan_filter_is_idle(size_t candidates, size_t starts) {
    return candidates > starts / 4;
}

/* A look-up that fails costs about as much as filtering 12 starts. */
static inline bool hf_plan_unfiltered_pays(size_t failed_lookups, size_t starts) {
    return failed_lookups <= starts / 12;
}

/* Splits the lengths into tiers, and returns how many. */
uint32_t hf_plan_tiers(const struct hf_survey *survey, struct hf_length_range *tiers);

/* The expected cycles a start of each filter, its candidates' look-ups included. `shape`, if not
 * null, gets the best hashed filter. */
double hf_plan_shuffle_cost(unsigned lookups, bool plain, double passing);
double hf_plan_hashed(const struct hf_length_range *lengths, double alphabet,
                      struct hf_hashed_shape *shape);

uint32_t hf_plan_line_filter_bits(size_t count);

/* ---- Ignoring case ---- */

/* Folded text is searched while it is still in the L1 cache. */
enum { HF_PLAN_FOLDED_STARTS = 16384 };

/* Folding this much costs what beginning a stretch does. */
enum { HF_PLAN_WORTHWHILE_SKIP = 512 };

static inline size_t hf_plan_folded_starts(size_t reach) {
    return hf_max(HF_PLAN_FOLDED_STARTS, 2 * reach);
}

/* ---- Signatures and motifs ---- */

enum {
    /* A fixed gap up to this wide is compared as wildcards, a word at a time. */
    HF_PLAN_WIDEST_INNER_GAP = 64,
    /* A literal from this size on is searched for alone, which skips nearly all of the text. */
    HF_PLAN_LONG_LITERAL = 1 << 16,
    /* Anchors of one length share a filter that sees all of them. */
    HF_PLAN_ANCHOR_BYTES = 8,
    HF_PLAN_FEWEST_SAMPLED_BYTES = 4096,
    /* A degenerate motif's anchor: 16 bases seldom occur by chance, and need not be longer. */
    HF_PLAN_ANCHOR_BASES = 16,
    HF_PLAN_MOST_SPELLINGS = 16,
    /* A sweep of one strand costs 0.25 cycles a base, and a set of anchors about 2. */
    HF_PLAN_SWEPT_MOTIFS = 4,
};

/* An anchor's occurrence costs about 50 cycles, and a sweep 0.15 a start and 30 a candidate. */
static inline bool hf_plan_anchor_pays(double anchor_passing, double sweep_passing) {
    return anchor_passing * 50 < 0.15 + sweep_passing * 30;
}

static inline bool hf_plan_wants_masked_probe(double passing) {
    return passing > 1.0 / 4000;
}

/* Encoded residues stay in the L2 cache, and a stretch rereads half as much again at most. */
static inline size_t hf_plan_gathered_starts(size_t reach) {
    return hf_max(1 << 17, 2 * reach);
}

/* All the matches at one start must fit, and enough to pay for rereading the reach. */
static inline size_t hf_plan_most_gathered(size_t signatures, size_t reach) {
    return (1 << 15) + signatures + hf_min(reach / 16, 1 << 20);
}

/* ---- The classic algorithms, and grids ---- */

enum {
    /* Without a limit from the caller: a pattern of a few megabytes would take all the memory. */
    HF_PLAN_LARGEST_DFA = 256 << 20,
    /* Bytes that may be compared for each cell passed, which take about as long as hashing it; and
     * what a candidate counts as before any comparison. */
    HF_PLAN_GRID_CREDIT = 48,
    HF_PLAN_GRID_CANDIDATE_WORK = 400,
};

/* ---- Work budgets, which make the time linear ---- */

enum {
    /* A comparison of two words costs no more than keeping account of it. */
    HF_PLAN_FREE_COMPARISON = 16,
    /* Bytes that may be compared for each start passed: a cycle's worth, which Two-Way cannot
     * beat. */
    HF_PLAN_CREDIT_PER_START = 8,
};

static inline size_t hf_plan_repay(size_t debt, size_t starts_passed) {
    return starts_passed > debt / HF_PLAN_CREDIT_PER_START
               ? 0
               : debt - starts_passed * HF_PLAN_CREDIT_PER_START;
}

/* The look-up work that a set may do for each start passed: about what its automaton would take. */
static inline size_t hf_plan_set_credit(uint64_t pattern_bytes) {
    return pattern_bytes < 1 << 16 ? 12 : 64;
}

/* A few whole comparisons are always allowed. */
static inline size_t hf_plan_debt_limit(size_t pattern_size) {
    return 2 * pattern_size + 1024;
}

/* Long enough to pay for the debt that the filter runs up on its next try. */
static inline size_t hf_plan_linear_stretch(size_t pattern_size) {
    return 4 * pattern_size + 16384;
}

/* ---- hf_memmem, hf_memrmem and streams ---- */

enum {
    /* Starts searched before hf_memmem prepares the pattern, which takes about as long. */
    HF_PLAN_ONESHOT_STARTS = 8192,
    /* Room in a stream beyond its needs. Pieces of an eighth of this are copied whole. */
    HF_PLAN_STREAM_SLACK = 2048,
    /* Rereading this much for each piece is cheap enough that a stream never waits for more. */
    HF_PLAN_PROMPT_REACH = 64,
};

static inline uint64_t hf_plan_oneshot_budget(size_t starts_passed, size_t pattern_size) {
    return (uint64_t)starts_passed * HF_PLAN_CREDIT_PER_START + hf_plan_debt_limit(pattern_size);
}

#endif
