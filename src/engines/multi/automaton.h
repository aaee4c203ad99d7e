/* Aho and Corasick's automaton, the linear fallback for sets.
 *
 * It is built from the reversed patterns, and reads a stretch of text backwards. Its state at an
 * offset then names the longest pattern that starts there, and all shorter ones are prefixes of
 * that. So every rule is one pass forwards over those answers, and none ever rereads the text. */
#ifndef HF_ENGINES_MULTI_AUTOMATON_H
#define HF_ENGINES_MULTI_AUTOMATON_H

#include <pthread.h>

#include "engines/choice.h"
#include "engines/multi/set.h"

/* States are numbered breadth first, so a state's children lie together. State 0 is the root. */
typedef struct {
    uint32_t first_child; /* they end where the next state's begin */
    uint32_t failure;     /* the state of the longest proper suffix of what was read */
    uint32_t longest;     /* pattern that has just been read, or HF_NO_PATTERN */
} hf_state;

typedef struct hf_automaton {
    hf_state *states;
    uint8_t *labels; /* the byte that leads to each state */
    size_t state_count;

    /* The first states, where the time is spent, have a full row of transitions. */
    uint32_t *rows;
    size_t row_count, row_size;
    uint8_t column[256];

    /* For each pattern, prefixes of it that are patterns. Whether a match may end after a prefix
     * that is `margin` bytes shorter or more is settled by the pattern's own bytes. */
    uint32_t *shorter;  /* the longest */
    uint32_t *settled;  /* the longest that is settled and may end there */
    uint32_t *earliest; /* the first listed of those */
    size_t margin;
    size_t longest_chain;
} hf_automaton;

/* Few searches need the automaton, and for a large set it is costly, so the first one builds it.
 * Threads race to do so under double-checked locking. */
typedef struct hf_lazy_automaton {
    pthread_mutex_t lock;
    _Atomic bool built;
    hf_memory memory;
    const hf_memory *matcher_memory; /* whose limit it shares */
    hf_automaton automaton;
} hf_lazy_automaton;

hf_status hf_automaton_build(hf_automaton *automaton, const hf_patterns *patterns, hf_edges edges,
                             hf_memory *memory);
hf_status hf_automaton_of(const hf_searcher *searcher, const hf_automaton **out);
void hf_automaton_describe(const hf_automaton *automaton, hf_cell_sink *sink);

static inline uint32_t hf_automaton_step(const hf_automaton *automaton, uint32_t state,
                                         uint8_t byte) {
    for (; state >= automaton->row_count; state = automaton->states[state].failure) {
        uint32_t end = automaton->states[state + 1].first_child;
        for (uint32_t child = automaton->states[state].first_child; child < end; child++)
            if (automaton->labels[child] == byte)
                return child;
    }
    return automaton->rows[state * automaton->row_size + automaton->column[byte]];
}

/* Walks down a pattern's prefixes, passing over those that are known not to end well. */
typedef struct {
    uint32_t pattern; /* the current prefix, or HF_NO_PATTERN */
    uint32_t anchor;  /* a longer one, whose unsettled prefixes are being visited */
} hf_prefix_walk;

static inline void hf_next_prefix(const hf_automaton *automaton, const hf_patterns *patterns,
                                  hf_prefix_walk *walk) {
    walk->pattern = automaton->shorter[walk->pattern];
    if (walk->pattern != HF_NO_PATTERN &&
        hf_pattern_size(patterns, walk->pattern) + automaton->margin <=
            hf_pattern_size(patterns, walk->anchor))
        walk->pattern = walk->anchor = automaton->settled[walk->anchor];
}

/* Searches as many starts as the search's linear_left allows. */
void hf_automaton_run(hf_search *search);

/* Offers the choice the patterns that it has not been offered yet. */
void hf_automaton_settle_start(hf_search *search, hf_choice *choice);

#endif
