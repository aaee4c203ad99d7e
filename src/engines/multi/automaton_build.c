#include "engines/multi/automaton.h"

#include <stdatomic.h>

#include "engines/multi/tuning.h"

/* Builds the trie a level at a time. `order` holds the patterns that reach the current level, those
 * of one state together, and `ends` where each state's end. */
typedef struct {
    hf_automaton *automaton;
    const hf_patterns *patterns;
    uint32_t *order, *sorted;
    uint32_t *ends, *next_ends;
    size_t depth;
} trie_builder;

/* The pattern's next byte from its end, plus one; 0 once it is used up. */
static unsigned next_key(const trie_builder *builder, uint32_t pattern) {
    size_t size = hf_pattern_size(builder->patterns, pattern);
    return size == builder->depth
               ? 0
               : hf_pattern_data(builder->patterns, pattern)[size - 1 - builder->depth] + 1U;
}

/* Stable, so that of equal patterns the first listed stays first. */
static void sort_by_key(const trie_builder *builder, uint32_t *members, size_t count) {
    if (count <= 16) {
        for (size_t i = 1; i < count; i++) {
            uint32_t moving = members[i];
            size_t place = i;
            for (; place > 0 && next_key(builder, members[place - 1]) > next_key(builder, moving);
                 place--)
                members[place] = members[place - 1];
            members[place] = moving;
        }
        return;
    }
    uint32_t places[258] = {0};
    for (size_t i = 0; i < count; i++)
        places[next_key(builder, members[i]) + 1]++;
    for (size_t key = 1; key < HF_COUNT_OF(places); key++)
        places[key] += places[key - 1];
    for (size_t i = 0; i < count; i++)
        builder->sorted[places[next_key(builder, members[i])]++] = members[i];
    memcpy(members, builder->sorted, count * sizeof *members);
}

static void add_level(trie_builder *builder, size_t first_state, size_t next_level) {
    hf_automaton *automaton = builder->automaton;
    uint32_t from = 0, kept = 0;
    for (size_t state = first_state; state < next_level; state++) {
        uint32_t to = builder->ends[state - first_state];
        hf_state *made = &automaton->states[state];
        *made = (hf_state){(uint32_t)automaton->state_count, 0, HF_NO_PATTERN};
        sort_by_key(builder, builder->order + from, to - from);
        for (unsigned last_key = 0; from < to; from++) {
            uint32_t pattern = builder->order[from];
            unsigned key = next_key(builder, pattern);
            if (key == 0) {
                made->longest = (uint32_t)hf_min(made->longest, pattern);
                continue;
            }
            if (key != last_key)
                automaton->labels[automaton->state_count++] = (uint8_t)(key - 1);
            last_key = key;
            builder->order[kept++] = pattern;
            builder->next_ends[automaton->state_count - 1 - next_level] = kept;
        }
    }
}

static void build_trie(hf_automaton *automaton, const hf_patterns *patterns, hf_memory *memory) {
    size_t room = patterns->count + 1;
    uint32_t *scratch = hf_allocate(memory, (uint64_t)room * 4, sizeof *scratch);
    if (!scratch)
        return;
    trie_builder builder = {automaton,          patterns,           scratch, scratch + room,
                            scratch + 2 * room, scratch + 3 * room, 0};
    for (uint32_t i = 0; i < patterns->count; i++)
        builder.order[i] = i;
    builder.ends[0] = (uint32_t)patterns->count;
    automaton->state_count = 1;
    for (size_t first = 0; first < automaton->state_count; builder.depth++) {
        size_t next_level = automaton->state_count;
        add_level(&builder, first, next_level);
        uint32_t *used = builder.ends;
        builder.ends = builder.next_ends;
        builder.next_ends = used;
        first = next_level;
    }
    automaton->states[automaton->state_count].first_child = (uint32_t)automaton->state_count;
    automaton->longest_chain = hf_min(builder.depth, patterns->count);
    hf_release(memory, scratch);
}

/* Bytes that no pattern holds share one column. */
static void assign_columns(hf_automaton *automaton) {
    bool used[256] = {false};
    for (size_t state = 1; state < automaton->state_count; state++)
        used[automaton->labels[state]] = true;
    size_t count = 0;
    for (size_t byte = 0; byte < 256; byte++)
        if (used[byte])
            automaton->column[byte] = (uint8_t)count++;
    for (size_t byte = 0; byte < 256; byte++)
        if (!used[byte])
            automaton->column[byte] = (uint8_t)count;
    automaton->row_size = hf_min(count + 1, 256);
}

/* Of the longest prefix's own prefixes, only those near its end are still to be tested. */
static void link_prefixes(hf_automaton *automaton, const hf_patterns *patterns, hf_edges edges,
                          uint32_t pattern, uint32_t prefix) {
    size_t size = hf_pattern_size(patterns, pattern);
    uint32_t settled = HF_NO_PATTERN, earliest = HF_NO_PATTERN, anchor = prefix;
    automaton->shorter[pattern] = prefix;
    for (; prefix != HF_NO_PATTERN; prefix = automaton->shorter[prefix]) {
        size_t end = hf_pattern_size(patterns, prefix);
        if (end + automaton->margin <= hf_pattern_size(patterns, anchor))
            break;
        if (end + automaton->margin <= size &&
            hf_may_end(edges, hf_pattern_data(patterns, pattern), size, end)) {
            settled = settled == HF_NO_PATTERN ? prefix : settled;
            earliest = (uint32_t)hf_min(earliest, prefix);
        }
    }
    bool inherits = anchor != HF_NO_PATTERN;
    automaton->settled[pattern] =
        inherits && settled == HF_NO_PATTERN ? automaton->settled[anchor] : settled;
    automaton->earliest[pattern] =
        inherits ? (uint32_t)hf_min(earliest, automaton->earliest[anchor]) : earliest;
}

/* Everything about a state follows from shallower ones. */
static void link_state(hf_automaton *automaton, const hf_patterns *patterns, hf_edges edges,
                       uint32_t state) {
    hf_state *linked = &automaton->states[state];
    uint32_t prefix = state ? automaton->states[linked->failure].longest : HF_NO_PATTERN;
    if (linked->longest == HF_NO_PATTERN)
        linked->longest = prefix;
    else
        link_prefixes(automaton, patterns, edges, linked->longest, prefix);
    uint32_t *row =
        state < automaton->row_count ? automaton->rows + state * automaton->row_size : NULL;
    if (row && state)
        memcpy(row, automaton->rows + linked->failure * automaton->row_size,
               automaton->row_size * sizeof *row);
    for (uint32_t child = linked->first_child; child < linked[1].first_child; child++) {
        uint8_t byte = automaton->labels[child];
        automaton->states[child].failure =
            state ? hf_automaton_step(automaton, linked->failure, byte) : 0;
        if (row)
            row[automaton->column[byte]] = child;
    }
}

hf_status hf_automaton_build(hf_automaton *automaton, const hf_patterns *patterns, hf_edges edges,
                             hf_memory *memory) {
    uint64_t most_states = hf_total_size(patterns) + 2;
    if (most_states > UINT32_MAX)
        return HF_ERROR_TOO_LARGE;
    automaton->states = hf_allocate(memory, most_states, sizeof(hf_state));
    automaton->labels = hf_allocate(memory, most_states, 1);
    build_trie(automaton, patterns, memory);
    if (memory->status != HF_OK)
        return memory->status;
    assign_columns(automaton);
    automaton->row_count = hf_min(automaton->state_count, HF_ROW_ENTRIES / automaton->row_size);
    automaton->rows =
        hf_allocate(memory, automaton->row_count * automaton->row_size, sizeof(uint32_t));
    automaton->shorter = hf_allocate(memory, patterns->count, sizeof(uint32_t));
    automaton->margin = edges.kind == HF_ANYWHERE ? 1 : HF_EDGE_CONTEXT;
    automaton->settled = hf_allocate(memory, patterns->count, sizeof(uint32_t));
    automaton->earliest = hf_allocate(memory, patterns->count, sizeof(uint32_t));
    for (uint32_t state = 0; state < automaton->state_count && memory->status == HF_OK; state++)
        link_state(automaton, patterns, edges, state);
    return memory->status;
}

hf_status hf_automaton_of(const hf_searcher *searcher, const hf_automaton **out) {
    hf_lazy_automaton *lazy = ((const hf_set *)searcher->tables)->fallback;
    hf_status status = HF_OK;
    *out = &lazy->automaton;
    if (atomic_load_explicit(&lazy->built, memory_order_acquire))
        return HF_OK;
    pthread_mutex_lock(&lazy->lock);
    if (!atomic_load_explicit(&lazy->built, memory_order_relaxed)) {
        lazy->memory = (hf_memory){.limit = hf_memory_left(lazy->matcher_memory, 0)};
        status =
            hf_automaton_build(&lazy->automaton, &searcher->keys, searcher->edges, &lazy->memory);
        if (status != HF_OK)
            hf_release_all(&lazy->memory);
        atomic_store_explicit(&lazy->built, status == HF_OK, memory_order_release);
    }
    pthread_mutex_unlock(&lazy->lock);
    return status;
}

void hf_automaton_describe(const hf_automaton *automaton, hf_cell_sink *sink) {
    const hf_state *states = automaton->states;
    int64_t count = (int64_t)automaton->state_count;
    hf_put_cell(sink, "parent", -1, 0, -1);
    for (int64_t state = 0; state < count; state++)
        for (uint32_t child = states[state].first_child; child < states[state + 1].first_child;
             child++)
            hf_put_cell(sink, "parent", -1, child, state);
    for (int64_t state = 0; state < count; state++)
        hf_put_cell(sink, "byte", -1, state, state ? automaton->labels[state] : -1);
    for (int64_t state = 0; state < count; state++)
        hf_put_cell(sink, "failure", -1, state, states[state].failure);
    for (int64_t state = 0; state < count; state++)
        hf_put_cell(sink, "pattern", -1, state,
                    states[state].longest == HF_NO_PATTERN ? -1 : (int64_t)states[state].longest);
}
