/* The thresholds of the search for signatures and motifs. They affect speed only, never results.
 * Costs are estimates in processor cycles. */
#ifndef HF_ENGINES_SIGNATURE_TUNING_H
#define HF_ENGINES_SIGNATURE_TUNING_H

#include "base/bytes.h"

enum {
    /* A fixed gap up to this wide is compared as wildcards, a word at a time. */
    HF_WIDEST_INNER_GAP = 64,
    /* A literal from this size on is searched for alone, which skips nearly all of the text. */
    HF_LONG_LITERAL = 1 << 16,
    /* Anchors of one length share a filter that sees all of them. */
    HF_ANCHOR_BYTES = 8,
    HF_FEWEST_SAMPLED_BYTES = 4096,
    /* A degenerate motif's anchor: 16 bases seldom occur by chance, and need not be longer. */
    HF_ANCHOR_BASES = 16,
    HF_MOST_SPELLINGS = 16,
    /* A sweep of one strand costs 0.25 cycles a base, and a set of anchors about 2. */
    HF_SWEPT_MOTIFS = 4,
};

/* An anchor's occurrence costs about 50 cycles, and a sweep 0.15 a start and 30 a candidate. */
static inline bool hf_anchor_pays(double anchor_passing, double sweep_passing) {
    return anchor_passing * 50 < 0.15 + sweep_passing * 30;
}

static inline bool hf_wants_masked_probe(double passing) {
    return passing > 1.0 / 4000;
}

/* Encoded residues stay in the L2 cache, and a stretch rereads half as much again at most. */
static inline size_t hf_gathered_starts(size_t reach) {
    return hf_max(1 << 17, 2 * reach);
}

/* All the matches at one start must fit, and enough to pay for rereading the reach. */
static inline size_t hf_most_gathered(size_t signatures, size_t reach) {
    return (1 << 15) + signatures + hf_min(reach / 16, 1 << 20);
}

#endif
