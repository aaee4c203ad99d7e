#include "engines/classic/aho_corasick.h"

#include <stdlib.h>

#include "base/random.h"
#include "engines/choice.h"

/* States are numbered as the patterns make them. No edge or link below leads to the root unless it
 * says so, which leaves its number free to mean "none". */
enum { ROOT = 0 };

typedef struct {
    uint32_t parent, depth;
    uint32_t pattern; /* that it spells, or HF_NO_PATTERN */
    uint32_t failure; /* its longest proper suffix that is a state; this may be the root */
    uint32_t output;  /* its longest proper suffix that is a pattern */
    uint32_t shorter; /* its longest proper prefix that is a pattern */
    uint8_t byte;     /* of the edge from its parent */
} trie_state;

typedef struct {
    trie_state *states;
    size_t count;
    uint32_t from_root[256];
    uint32_t *edges; /* the other children, hashed by their parents and bytes */
    size_t edge_mask;
} trie;

/* The place of the edge, or the free one for it. */
HF_INLINE const uint32_t *edge_of(const trie *tree, uint32_t state, uint8_t byte) {
    if (state == ROOT)
        return &tree->from_root[byte];
    uint64_t key = (uint64_t)state << 8 | byte;
    for (size_t slot = (size_t)hf_next_random(&key);; slot++) {
        const uint32_t *edge = &tree->edges[slot & tree->edge_mask];
        if (*edge == ROOT ||
            (tree->states[*edge].parent == state && tree->states[*edge].byte == byte))
            return edge;
    }
}

/* The state after text[at]. Each failure link gives up a byte that an edge had added, so there are
 * fewer links to follow than bytes to read. */
HF_INLINE uint32_t next_state(const trie *tree, uint32_t state, uint8_t byte, size_t at,
                              const hf_watch *watch) {
    for (;;) {
        const trie_state *here = &tree->states[state];
        uint32_t child = *edge_of(tree, state, byte);
        hf_tell_align(watch, at - here->depth);
        if (child != ROOT || state == ROOT) {
            hf_tell_read(watch, at, child);
            return child;
        }
        HF_TELL(watch, .kind = HF_EVENT_COMPARE, .offset = at, .index = here->depth, .value = 0);
        hf_tell_lookup(watch, "failure", -1, state, here->failure);
        hf_tell_shift(watch, here->depth - tree->states[here->failure].depth, "failure link");
        state = here->failure;
    }
}

/* ---- Building ---- */

/* Returns the first pattern that is equal to this one. */
static uint32_t add_pattern(trie *tree, const hf_patterns *patterns, uint32_t number) {
    const uint8_t *bytes = hf_pattern_data(patterns, number);
    uint32_t state = ROOT;
    for (uint32_t i = 0; i < hf_pattern_size(patterns, number); i++) {
        uint32_t *edge = (uint32_t *)edge_of(tree, state, bytes[i]);
        if (*edge == ROOT) {
            *edge = (uint32_t)tree->count++;
            tree->states[*edge] = (trie_state){
                .parent = state, .depth = i + 1, .pattern = HF_NO_PATTERN, .byte = bytes[i]};
        }
        state = *edge;
    }
    if (tree->states[state].pattern == HF_NO_PATTERN)
        tree->states[state].pattern = number;
    return tree->states[state].pattern;
}

static void link_state(trie *tree, trie_state *state) {
    const trie_state *parent = &tree->states[state->parent];
    if (state->parent != ROOT)
        state->failure = next_state(tree, parent->failure, state->byte, 0, NULL);
    const trie_state *suffix = &tree->states[state->failure];
    state->output = suffix->pattern != HF_NO_PATTERN ? state->failure : suffix->output;
    state->shorter = parent->pattern != HF_NO_PATTERN ? state->parent : parent->shorter;
}

/* A state's links are found from those of shallower states, so they go by depth. */
static void link_states(trie *tree, size_t deepest, hf_memory *memory) {
    uint32_t *first_at_depth = hf_allocate(memory, deepest + 1, sizeof(uint32_t));
    uint32_t *next_at_depth = hf_allocate(memory, tree->count, sizeof(uint32_t));
    if (!next_at_depth)
        return;
    for (uint32_t state = 1; state < tree->count; state++) {
        next_at_depth[state] = first_at_depth[tree->states[state].depth];
        first_at_depth[tree->states[state].depth] = state;
    }
    for (size_t depth = 1; depth <= deepest; depth++)
        for (uint32_t state = first_at_depth[depth]; state != ROOT; state = next_at_depth[state])
            link_state(tree, &tree->states[state]);
    hf_release(memory, next_at_depth);
    hf_release(memory, first_at_depth);
}

/* Whether a pattern ends, or begins, with more than so many others. */
static bool nests_deeper_than(const trie *tree, size_t most) {
    const trie_state *states = tree->states;
    for (const trie_state *state = states; state < states + tree->count; state++) {
        uint32_t suffix = state->output, prefix = state->shorter;
        for (size_t i = 0; state->pattern != HF_NO_PATTERN && (suffix || prefix); i++) {
            if (i == most)
                return true;
            suffix = states[suffix].output;
            prefix = states[prefix].shorter;
        }
    }
    return false;
}

static hf_status build(hf_searcher *searcher, const hf_options *options, hf_memory *memory) {
    enum { DEEPEST_NESTING = 64, ROOM_FOR_THE_REST = 4096 };
    (void)options;
    const hf_patterns *patterns = &searcher->keys;
    uint64_t most_states = hf_total_size(patterns) + 1;
    uint64_t slots = UINT64_C(4) << hf_highest_bit(most_states);
    if (most_states >= UINT32_MAX)
        return HF_ERROR_TOO_LARGE;
    uint64_t numbers = slots + patterns->count + most_states + searcher->longest;
    if (memory->limit &&
        most_states * sizeof(trie_state) + numbers * sizeof(uint32_t) + ROOM_FOR_THE_REST >
            hf_memory_left(memory, 0))
        return HF_ERROR_UNSUPPORTED;
    trie *tree = hf_allocate(memory, 1, sizeof *tree);
    trie_state *states = hf_allocate(memory, most_states, sizeof *states);
    uint32_t *edges = hf_allocate(memory, slots, sizeof *edges);
    uint32_t *first_equal = hf_allocate(memory, patterns->count, sizeof *first_equal);
    if (!first_equal)
        return memory->status;
    *tree = (trie){.states = states, .count = 1, .edges = edges, .edge_mask = (size_t)slots - 1};
    states[ROOT].pattern = HF_NO_PATTERN;
    for (uint32_t i = 0; i < patterns->count; i++)
        first_equal[i] = add_pattern(tree, patterns, i);
    link_states(tree, searcher->longest, memory);
    if (nests_deeper_than(tree, DEEPEST_NESTING)) {
        hf_release(memory, first_equal);
        hf_release(memory, edges);
        hf_release(memory, states);
        hf_release(memory, tree);
        return HF_ERROR_UNSUPPORTED;
    }
    searcher->tables = tree;
    searcher->first_equal = first_equal;
    return memory->status;
}

static void describe(const hf_searcher *searcher, hf_cell_sink *sink) {
    const trie *tree = searcher->tables;
    const trie_state *states = tree->states;
    int64_t count = (int64_t)tree->count;
    for (int64_t i = 0; i < count; i++)
        hf_put_cell(sink, "parent", -1, i, i ? (int64_t)states[i].parent : -1);
    for (int64_t i = 0; i < count; i++)
        hf_put_cell(sink, "byte", -1, i, i ? states[i].byte : -1);
    for (int64_t i = 0; i < count; i++)
        hf_put_cell(sink, "failure", -1, i, states[i].failure);
    for (int64_t i = 0; i < count; i++)
        hf_put_cell(sink, "pattern", -1, i,
                    states[i].pattern == HF_NO_PATTERN ? -1 : (int64_t)states[i].pattern);
    for (int64_t i = 0; i < count; i++)
        hf_put_cell(sink, "output", -1, i, states[i].output ? (int64_t)states[i].output : -1);
}

/* ---- Searching ---- */

/* The automaton finds an occurrence where it ends, but matches are chosen and reported by where
 * they start. So each start keeps its longest pattern here, until the automaton has left it behind.
 */
typedef struct {
    uint32_t *longest; /* a ring, with that pattern's state for each start */
    uint32_t *chain;   /* room to list the patterns at one start */
    size_t mask;
} open_starts;

static void settle_start(hf_search *search, const open_starts *open, size_t start) {
    const trie_state *states = ((const trie *)search->searcher->tables)->states;
    hf_choice choice = hf_begin_choice(start);
    size_t count = 0;
    for (uint32_t state = open->longest[start & open->mask]; state != ROOT;
         state = states[state].shorter)
        open->chain[count++] = state;
    if (states[ROOT].pattern != HF_NO_PATTERN)
        open->chain[count++] = ROOT;
    for (bool wants_more = count > 0 && hf_may_start_at(search, start); wants_more && count > 0;) {
        const trie_state *found = &states[open->chain[--count]];
        wants_more = hf_offer(search, &choice, found->depth, found->pattern);
    }
    hf_end_choice(search, &choice);
}

/* Settles the starts from *start up to `end`, which no longer pattern can have. Returns whether the
 * search goes on. */
static bool close_starts(hf_search *search, const open_starts *open, size_t *start, size_t end) {
    for (; *start < end; ++*start) {
        if (*start == search->position) /* others lie inside a match that has been taken */
            settle_start(search, open, *start);
        if (search->position >= search->limit || search->status != HF_OK)
            return false;
        open->longest[*start & open->mask] = ROOT;
    }
    return true;
}

HF_INLINE void search_with(hf_search *search, const open_starts *open, const hf_watch *watch) {
    const trie *tree = search->searcher->tables;
    const trie_state *states = tree->states;
    uint32_t state = ROOT;
    size_t start = search->position;
    for (size_t at = start; at < search->size; at++) {
        if (!close_starts(search, open, &start, at - states[state].depth))
            return;
        state = next_state(tree, state, search->text[at], at, watch);
        uint32_t found = states[state].pattern != HF_NO_PATTERN ? state : states[state].output;
        for (; found != ROOT; found = states[found].output)
            open->longest[(at + 1 - states[found].depth) & open->mask] = found;
    }
    close_starts(search, open, &start, search->size + 1); /* an empty pattern matches at the end */
}

static void run(hf_search *search) {
    if (hf_should_wait(search))
        return;
    size_t deepest = hf_min(search->searcher->longest, search->size - search->position);
    size_t ring_size = (size_t)2 << hf_highest_bit(deepest | 1);
    uint32_t *room = calloc(ring_size, 2 * sizeof *room);
    open_starts open = {room, room ? room + ring_size : NULL, ring_size - 1};
    if (room)
        HF_WATCHED(search->watch, search_with, search, &open);
    else
        search->status = HF_ERROR_NO_MEMORY;
    free(room);
}

const hf_engine_ops hf_aho_corasick_engine = {.build = build, .run = run, .describe = describe};
