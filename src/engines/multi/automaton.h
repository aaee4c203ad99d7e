/* Aho and Corasick's automaton. It is the linear fallback for sets, and it is also the faster way
 * where most starts match, as when a dictionary is searched for in prose.
 *
 * It is built from the reversed patterns, and reads a stretch of text backwards. Its state at an
 * offset then names the longest pattern that starts there, and all shorter ones are prefixes of
 * that. So every rule is one pass forwards over those answers, and none ever rereads the text. */
#ifndef HF_ENGINES_MULTI_AUTOMATON_H
#define HF_ENGINES_MULTI_AUTOMATON_H

#include "base/lock.h"
#include "engines/choice.h"
#include "engines/multi/set.h"

/* The states lie in a "double array". The child of a state for a byte is the cell at the state's
 * base plus the byte's column, if that cell's label is the column. No two states have the same
 * base, so the label is proof enough. Cell 0 is the root, and it has a child for every column. */
typedef struct {
    uint32_t base;
    uint32_t failure; /* the state of the longest proper suffix of what was read */
    uint32_t longest; /* pattern that has just been read, or HF_NO_PATTERN */
    uint16_t label;   /* 0 in a cell that is free */
    uint16_t size;    /* of `longest`, or 0; read only in lanes, where patterns are short */
} hf_state;

/* A state as people see it. States are numbered breadth first, from the root's 0. */
typedef struct {
    uint32_t parent, failure, cell;
    uint8_t byte;
} hf_numbered_state;

typedef struct hf_automaton {
    hf_state *states;
    uint16_t column[256];  /* from 1 on */
    uint16_t other_column; /* the last, which the bytes that no pattern holds share */
    bool has_sizes;        /* no pattern is empty, so a `size` of 0 means none */

    /* Null unless the engine was asked for by name, and so can be described. */
    hf_numbered_state *numbered;
    uint32_t *number_of_cell;
    size_t state_count;

    /* For each pattern, prefixes of it that are patterns. Whether a match may end after a prefix
     * that is `margin` bytes shorter or more is settled by the pattern's own bytes. */
    uint32_t *shorter;       /* the longest */
    uint32_t *settled;       /* the longest that is settled and may end there */
    uint32_t *earliest;      /* the first listed of those */
    uint32_t *earliest_name; /* for tokens, the first that is not numeric; or else null */
    size_t margin;
    size_t longest_chain;
} hf_automaton;

/* Few searches need the automaton, and for a large set it is costly, so the first one builds it.
 * Threads race to do so under double-checked locking. */
typedef struct hf_lazy_automaton {
    hf_lock lock;
    _Atomic bool built;
    _Atomic bool did_not_fit;     /* so it is not tried again merely for speed */
    _Atomic size_t dense_lookups; /* that all searches have done where it would have been faster */
    hf_memory memory;
    const hf_memory *matcher_memory; /* whose limit it shares */
    hf_automaton automaton;
} hf_lazy_automaton;

hf_status hf_automaton_build(hf_automaton *automaton, const hf_searcher *searcher,
                             hf_memory *memory);
hf_status hf_automaton_of(const hf_searcher *searcher, const hf_automaton **out);

/* Takes note of look-ups that the automaton would have spared, and builds it once they have cost as
 * much as that does. Returns whether it is built. */
bool hf_automaton_pays(const hf_searcher *searcher, size_t lookups);

void hf_automaton_describe(const hf_automaton *automaton, hf_cell_sink *sink);

static inline uint32_t hf_automaton_step(const hf_automaton *automaton, uint32_t state,
                                         uint8_t byte) {
    const hf_state *states = automaton->states;
    uint32_t column = automaton->column[byte];
    while (states[states[state].base + column].label != column)
        state = states[state].failure;
    return states[state].base + column;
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

/* Searches the next starts, of which there are hf_automaton_starts at most. */
void hf_automaton_run(hf_search *search, size_t starts);

/* Offers the choice the patterns that it has not been offered yet. */
void hf_automaton_settle_start(hf_search *search, hf_choice *choice);

#endif
