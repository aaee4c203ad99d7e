/* The engine for a set of patterns. They are split by length into tiers, each with a filter and a
 * root in the table, so that a few short patterns do not slow the rest. */
#ifndef HF_ENGINES_MULTI_SET_H
#define HF_ENGINES_MULTI_SET_H

#include "engines/engine.h"
#include "engines/multi/chain.h"
#include "engines/multi/hashed.h"
#include "engines/multi/shuffle.h"

/* If the searcher has tables already, they were loaded from a saved set and are kept. */
extern const hf_engine_ops hf_set_engine;

enum { HF_MOST_TIERS = 4 };

typedef struct {
    hf_length_range lengths;
    /* The first of these that is in use serves. A shuffle filter depends on the instruction set, so
     * one of the others is always there to be saved. */
    const hf_shuffle_filter *shuffle;
    hf_chain_filter chain;
    hf_hashed_filter hashed;
} hf_tier;

/* One filter for all the patterns, which screen_kernel.h runs on short texts. It is the searcher's
 * `shortcut_tables`, if the set has one that pays. */
typedef struct {
    const hf_searcher *searcher; /* the set's own, even when a folding one is called */
    size_t shortest;             /* of the patterns */
    const hf_shuffle_filter *shuffle;
    const hf_hashed_filter *hashed; /* for its pivots, or else its grams */
    hf_chain_filter chain;
    uint32_t past_end; /* from hf_chain_slot_past_end */
} hf_screen;

/* Its tables. */
typedef struct {
    uint32_t empty_pattern; /* the first, or HF_NO_PATTERN */
    uint32_t tier_count;
    hf_tier tiers[HF_MOST_TIERS]; /* shortest first */
    hf_table table;
    hf_screen screen;
    /* Bit i is set if a pattern could begin with the two bytes of i, blurred as the table is. It is
     * null if no pattern is short, since long ones are seldom on most lines, or if memory is tight.
     */
    const uint64_t *openings;
    size_t overread;             /* the most that a filter reads past its last start */
    size_t first_window_for_one; /* starts to filter at first, if one match is wanted */
    /* In place of tiers, for whole lines: a filter of 2^line_bits bits. */
    uint32_t line_bits;
    const uint32_t *line_filter;
    struct hf_lazy_automaton *fallback;
} hf_set;

static inline size_t hf_opening_at(const uint8_t *at, uint64_t blur) {
    return (size_t)(at[0] << 8 | at[1] | (uint16_t)blur);
}

/* What a search has learnt. It holds no positions, so a stream keeps it from piece to piece. */
typedef struct {
    size_t window;          /* starts to filter at once; begins low, as the caller may stop early */
    size_t batch;           /* candidates to hash at once; fewer while matches pass over most */
    size_t debt;            /* work that progress has not yet paid for */
    size_t linear_left;     /* starts to go before the filters are tried again */
    size_t dense_starts;    /* in a row, counting those left to the automaton */
    bool unfiltered;        /* the next window goes without filters */
    uint8_t filtering_left; /* windows to go before that is tried again */
    uint8_t pause[HF_MOST_TIERS]; /* windows to go before the hashed filter's short cuts */
} hf_set_state;

HF_CHECK_STATE_FITS(hf_set_state);

static inline hf_set_state *hf_set_state_of(const hf_search *search) {
    return search->state;
}

/* Whether a set from outside can be searched without leaving its arrays. */
bool hf_set_is_sound(const hf_set *set, const hf_patterns *patterns);

/* Does the work of an hf_text_search, given the starts that may match, in order, a byte each. */
hf_status hf_settle_screened(const hf_searcher *searcher, const uint8_t *text, size_t n, void *out,
                             hf_callback callback, hf_goal goal, hf_bytes starts);

void hf_set_run(hf_search *search);

#endif
