/* Builds the automaton a level at a time. All that a state needs to know comes from shallower ones,
 * so each is finished when its level is. */
#include "engines/multi/automaton.h"

#include "engines/multi/double_array.h"

/* A pattern that reaches the current level. */
typedef struct {
    uint32_t pattern;
    uint32_t key; /* its next byte from the end, plus one; 0 once it is used up */
} level_member;

/* A state of the current level or the next. */
typedef struct {
    uint32_t cell;
    uint32_t end; /* of its patterns in `order`; they begin where the previous state's end */
} level_state;

typedef struct {
    hf_automaton *automaton;
    const hf_patterns *patterns;
    hf_edges edges;
    const bool *is_numeric;
    hf_double_array array;

    level_member *order, *sorted; /* those of one state lie together */
    level_state *level, *next_level;
    size_t next_count, kept; /* the next level's states and patterns so far */
    size_t depth;
} trie_builder;

/* In a pass of its own, the cache misses of all the patterns overlap. */
static void read_keys(const trie_builder *builder, size_t count) {
    for (level_member *member = builder->order; member < builder->order + count; member++) {
        if (member + 32 < builder->order + count) {
            hf_prefetch(&builder->patterns->offsets[member[32].pattern]);
            hf_prefetch(hf_pattern_data(builder->patterns, member[16].pattern));
        }
        size_t left = hf_pattern_size(builder->patterns, member->pattern) - builder->depth;
        uint8_t byte = hf_pattern_data(builder->patterns, member->pattern)[left - (left > 0)];
        member->key = (byte + 1U) * (left > 0);
    }
}

/* Stable, so that of equal patterns the first listed stays first. */
static void sort_by_key(const trie_builder *builder, level_member *members, size_t count) {
    if (count <= 24) {
        for (size_t i = 1; i < count; i++) {
            level_member moving = members[i];
            size_t place = i;
            for (; place > 0 && members[place - 1].key > moving.key; place--)
                members[place] = members[place - 1];
            members[place] = moving;
        }
        return;
    }
    uint32_t places[258] = {0};
    for (size_t i = 0; i < count; i++)
        places[members[i].key + 1]++;
    for (size_t key = 1; key < HF_COUNT_OF(places); key++)
        places[key] += places[key - 1];
    for (size_t i = 0; i < count; i++)
        builder->sorted[places[members[i].key]++] = members[i];
    memcpy(members, builder->sorted, count * sizeof *members);
}

/* Columns rise with the bytes. The last is for the bytes that no pattern holds. */
static void assign_columns(hf_automaton *automaton, const hf_searcher *searcher) {
    bool used[256] = {false};
    for (size_t i = 0; i < hf_total_size(&searcher->keys); i++)
        used[searcher->keys.bytes[i]] = true;
    uint16_t count = 0;
    for (size_t byte = 0; byte < 256; byte++)
        if (used[byte])
            automaton->column[byte] = ++count;
    automaton->other_column = ++count;
    for (size_t byte = 0; byte < 256; byte++)
        if (!used[byte])
            automaton->column[byte] = count;
    for (size_t letter = 'a'; searcher->is_caseless && letter <= 'z'; letter++)
        automaton->column[letter ^ HF_CASE_BIT] = automaton->column[letter];
}

/* Of the longest prefix's own prefixes, only those near its end are still to be tested. */
static void link_prefixes(const trie_builder *builder, uint32_t pattern, uint32_t prefix) {
    hf_automaton *automaton = builder->automaton;
    const hf_patterns *patterns = builder->patterns;
    size_t size = hf_pattern_size(patterns, pattern);
    uint32_t settled = HF_NO_PATTERN, earliest = HF_NO_PATTERN, name = HF_NO_PATTERN,
             anchor = prefix;
    automaton->shorter[pattern] = prefix;
    for (; prefix != HF_NO_PATTERN; prefix = automaton->shorter[prefix]) {
        size_t end = hf_pattern_size(patterns, prefix);
        if (end + automaton->margin <= hf_pattern_size(patterns, anchor))
            break;
        if (end + automaton->margin <= size &&
            hf_may_end(builder->edges, hf_pattern_data(patterns, pattern), size, end)) {
            settled = settled == HF_NO_PATTERN ? prefix : settled;
            earliest = (uint32_t)hf_min(earliest, prefix);
            if (builder->is_numeric && !builder->is_numeric[prefix])
                name = (uint32_t)hf_min(name, prefix);
        }
    }
    bool inherits = anchor != HF_NO_PATTERN;
    automaton->settled[pattern] =
        inherits && settled == HF_NO_PATTERN ? automaton->settled[anchor] : settled;
    automaton->earliest[pattern] =
        inherits ? (uint32_t)hf_min(earliest, automaton->earliest[anchor]) : earliest;
    if (builder->is_numeric)
        automaton->earliest_name[pattern] =
            inherits ? (uint32_t)hf_min(name, automaton->earliest_name[anchor]) : name;
}

/* `own` is the pattern that ends in this state, if any. */
static void give_pattern(const trie_builder *builder, uint32_t cell, uint32_t own) {
    hf_automaton *automaton = builder->automaton;
    hf_state *state = &automaton->states[cell];
    const hf_state *failure = &automaton->states[state->failure];
    uint32_t prefix = cell ? failure->longest : HF_NO_PATTERN;
    state->longest = own != HF_NO_PATTERN ? own : prefix;
    state->size = own != HF_NO_PATTERN ? (uint16_t)builder->depth : failure->size;
    if (own != HF_NO_PATTERN)
        link_prefixes(builder, own, prefix);
}

/* Moves the patterns that go on to the next level, and lists its new states' bytes. */
static size_t split_by_byte(trie_builder *builder, size_t from, size_t to, uint8_t *bytes) {
    size_t count = 0;
    for (; from < to; from++) {
        uint8_t byte = (uint8_t)(builder->order[from].key - 1);
        if (count == 0 || byte != bytes[count - 1])
            bytes[count++] = byte;
        builder->order[builder->kept++] = builder->order[from];
        builder->next_level[builder->next_count + count - 1].end = (uint32_t)builder->kept;
    }
    return count;
}

/* Where the root has no real child, it gets a copy of itself. So reading needs no special case. */
static void place_root(trie_builder *builder) {
    uint16_t columns[HF_COLUMN_LIMIT], count = builder->automaton->other_column;
    for (uint16_t i = 0; i < count; i++)
        columns[i] = (uint16_t)(i + 1);
    uint32_t base = hf_double_array_place(&builder->array, columns, count);
    hf_state *states = builder->automaton->states = builder->array.cells;
    if (builder->array.memory->status != HF_OK)
        return;
    states[0].base = base;
    for (uint16_t column = 1; column <= count; column++)
        states[base + column] = (hf_state){base, 0, states[0].longest, column, 0};
}

static void place_children(trie_builder *builder, uint32_t cell, const uint8_t *bytes,
                           size_t count) {
    hf_automaton *automaton = builder->automaton;
    uint16_t columns[256];
    for (size_t i = 0; i < count; i++)
        columns[i] = automaton->column[bytes[i]];
    uint32_t base = hf_double_array_place(&builder->array, columns, count);
    if ((automaton->states = builder->array.cells))
        automaton->states[cell].base = base;
}

static void number_child(hf_automaton *automaton, size_t parent, uint8_t byte, uint32_t cell) {
    if (automaton->numbered)
        automaton->numbered[automaton->state_count] =
            (hf_numbered_state){(uint32_t)parent, automaton->states[cell].failure, cell, byte};
    automaton->state_count++;
}

/* The state's patterns are order[from, to). */
static void finish_state(trie_builder *builder, size_t number, uint32_t cell, size_t from,
                         size_t to) {
    hf_automaton *automaton = builder->automaton;
    sort_by_key(builder, builder->order + from, to - from);
    bool has_own = from < to && builder->order[from].key == 0;
    give_pattern(builder, cell, has_own ? builder->order[from].pattern : HF_NO_PATTERN);
    while (from < to && builder->order[from].key == 0)
        from++;

    uint8_t bytes[256];
    size_t count = split_by_byte(builder, from, to, bytes);
    if (cell == 0) {
        place_root(builder);
    } else if (count > 0) {
        place_children(builder, cell, bytes, count);
    } else { /* it would only ever fail, so it moves on just as its failure does */
        hf_state *state = &automaton->states[cell];
        state->base = automaton->states[state->failure].base;
        state->failure = automaton->states[state->failure].failure;
    }
    for (size_t i = 0; i < count && builder->array.memory->status == HF_OK; i++) {
        const hf_state *state = &automaton->states[cell];
        uint32_t child = state->base + automaton->column[bytes[i]];
        automaton->states[child].failure =
            cell ? hf_automaton_step(automaton, state->failure, bytes[i]) : 0;
        builder->next_level[builder->next_count++].cell = child;
        number_child(automaton, number, bytes[i], child);
    }
}

/* Asks for the failure of a state that is far ahead, and for the cell that a nearer one's failure
 * leads to on the byte of its last pattern. Most states have only that one. */
static void prefetch_ahead(const trie_builder *builder, size_t index, size_t count) {
    const hf_automaton *automaton = builder->automaton;
    const hf_state *states = automaton->states;
    if (index + 16 >= count)
        return;
    hf_prefetch(&states[states[builder->level[index + 16].cell].failure]);
    const level_state *near = &builder->level[index + 8];
    uint8_t byte = (uint8_t)(builder->order[near->end - 1].key - 1);
    hf_prefetch(&states[states[states[near->cell].failure].base + automaton->column[byte]]);
}

static void build_levels(trie_builder *builder) {
    const hf_memory *memory = builder->array.memory;
    for (uint32_t i = 0; i < builder->patterns->count; i++)
        builder->order[i].pattern = i;
    builder->level[0] = (level_state){0, (uint32_t)builder->patterns->count};
    builder->automaton->state_count = 1;
    for (size_t count = 1, number = 0; count > 0 && memory->status == HF_OK; builder->depth++) {
        level_state *level = builder->level;
        read_keys(builder, level[count - 1].end);
        builder->next_count = builder->kept = 0;
        for (size_t i = 0; i < count && memory->status == HF_OK; i++) {
            prefetch_ahead(builder, i, count);
            finish_state(builder, number++, level[i].cell, i ? level[i - 1].end : 0, level[i].end);
        }
        builder->level = builder->next_level;
        builder->next_level = level;
        count = builder->next_count;
    }
}

/* The root's copies keep its number, 0. */
static void number_cells(hf_automaton *automaton, size_t cell_count, hf_memory *memory) {
    uint32_t *numbers = automaton->number_of_cell =
        hf_allocate(memory, cell_count, sizeof *numbers);
    for (uint32_t i = 0; numbers && i < automaton->state_count; i++)
        numbers[automaton->numbered[i].cell] = i;
    for (size_t i = 0; numbers && i < automaton->state_count; i++)
        automaton->numbered[i].failure = numbers[automaton->numbered[i].failure];
}

hf_status hf_automaton_build(hf_automaton *automaton, const hf_searcher *searcher,
                             hf_memory *memory) {
    const hf_patterns *patterns = &searcher->keys;
    uint64_t most_states = hf_total_size(patterns) + 1, room = patterns->count + 1;
    if (most_states >= UINT32_MAX - 4 * HF_COLUMN_LIMIT)
        return HF_ERROR_TOO_LARGE;
    bool has_empty = ((const hf_set *)searcher->tables)->empty_pattern != HF_NO_PATTERN;
    *automaton = (hf_automaton){.has_sizes = !has_empty,
                                .margin = searcher->edges.kind == HF_ANYWHERE ? 1 : HF_EDGE_CONTEXT,
                                .longest_chain = hf_min(searcher->longest + 1, patterns->count)};
    automaton->shorter = hf_allocate(memory, room, sizeof(uint32_t));
    automaton->settled = hf_allocate(memory, room, sizeof(uint32_t));
    automaton->earliest = hf_allocate(memory, room, sizeof(uint32_t));
    if (searcher->is_numeric)
        automaton->earliest_name = hf_allocate(memory, room, sizeof(uint32_t));
    if (searcher->engine == HF_ENGINE_BACKWARD && /* the numbers only serve a trace */
        hf_memory_can_spare(memory, most_states * sizeof *automaton->numbered))
        automaton->numbered = hf_allocate(memory, most_states, sizeof *automaton->numbered);

    assign_columns(automaton, searcher);
    trie_builder builder = {.automaton = automaton,
                            .patterns = patterns,
                            .edges = searcher->edges,
                            .is_numeric = searcher->is_numeric,
                            .order = hf_allocate(memory, room, sizeof(level_member)),
                            .sorted = hf_allocate(memory, room, sizeof(level_member)),
                            .level = hf_allocate(memory, room, sizeof(level_state)),
                            .next_level = hf_allocate(memory, room, sizeof(level_state))};
    if (hf_double_array_begin(&builder.array, (size_t)most_states + HF_COLUMN_LIMIT, memory)) {
        automaton->states = builder.array.cells;
        build_levels(&builder);
    }
    if (automaton->numbered)
        number_cells(automaton, builder.array.end, memory);
    hf_release(memory, builder.order);
    hf_release(memory, builder.sorted);
    hf_release(memory, builder.level);
    hf_release(memory, builder.next_level);
    hf_release(memory, builder.array.bits);
    return memory->status;
}

void hf_automaton_describe(const hf_automaton *automaton, hf_cell_sink *sink) {
    const hf_numbered_state *states = automaton->numbered;
    int64_t count = states ? (int64_t)automaton->state_count : 0;
    for (int64_t state = 0; state < count; state++)
        hf_put_cell(sink, "parent", -1, state, state ? (int64_t)states[state].parent : -1);
    for (int64_t state = 0; state < count; state++)
        hf_put_cell(sink, "byte", -1, state, state ? states[state].byte : -1);
    for (int64_t state = 0; state < count; state++)
        hf_put_cell(sink, "failure", -1, state, states[state].failure);
    for (int64_t state = 0; state < count; state++) {
        uint32_t longest = automaton->states[states[state].cell].longest;
        hf_put_cell(sink, "pattern", -1, state, longest == HF_NO_PATTERN ? -1 : (int64_t)longest);
    }
}
