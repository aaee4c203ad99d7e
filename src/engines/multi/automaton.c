/* Reads a stretch of text backwards with the automaton, and then reports its matches forwards. */
#include "engines/multi/automaton.h"

#include <stdlib.h>

#include "engines/multi/tuning.h"

/* The state after reading back to each start of a stretch, and room for one start's patterns. */
typedef struct {
    const hf_automaton *automaton;
    size_t from, to; /* the starts */
    size_t end;      /* reading begins just before this */
    uint32_t *states, *chain;
    uint32_t nearby[HF_AUTOMATON_STARTS + 4 * HF_LONGEST_DENSE_PATTERN];
    /* If it was read in lanes, each state's `size`. These stay in the L1 cache, as cells do not. */
    bool has_sizes;
    uint8_t sizes[HF_AUTOMATON_STARTS + HF_LONGEST_DENSE_PATTERN + sizeof(uint64_t)];
} stretch_reading;

_Static_assert(HF_LONGEST_DENSE_PATTERN <= UINT8_MAX, "a size must fit a byte");

/* ---- Reading ---- */

HF_INLINE void read_in_order(stretch_reading *reading, const uint8_t *text, const hf_watch *watch) {
    const hf_automaton *automaton = reading->automaton;
    uint32_t state = 0;
    for (size_t at = reading->end; at-- > reading->from;) {
        state = reading->states[at - reading->from] = hf_automaton_step(automaton, state, text[at]);
        if (!watch)
            continue;
        /* An automaton that cannot be described names its states by their cells. */
        uint32_t number = automaton->numbered ? automaton->number_of_cell[state] : state;
        hf_tell_align(watch, at);
        hf_tell_lookup(watch, "pattern", -1, number, (int32_t)automaton->states[state].longest);
        hf_tell_read(watch, at, number);
    }
}

/* Each step waits for a cell from memory, and whether it then fails cannot be predicted. So the
 * stretch is cut into lanes, which take turns at steps that have no branch. Each step asks for the
 * cells that the lane's next one will need. With 64 lanes, they would lie a power of two apart and
 * crowd into a few cache sets. */
enum { MOST_LANES = 63, SHORTEST_LANE = 64 };

typedef struct {
    uint32_t at, stop;       /* it is yet to read the bytes [stop, at) */
    uint32_t column;         /* of the next byte */
    uint32_t child, failure; /* it moves to the first if that has the column's label */
} lane;

typedef struct {
    const hf_state *cells;
    const uint16_t *columns;
    const uint8_t *text;
    uint32_t *states;
    uint8_t *sizes;
    uint32_t other_column;
} lane_arrays;

/* A byte that no pattern holds leads straight back to the root. */
HF_INLINE void aim_lane(const lane_arrays *arrays, lane *moving, uint32_t state, size_t at) {
    uint32_t column = arrays->columns[arrays->text[at - 1]];
    const hf_state *from = &arrays->cells[hf_select(column == arrays->other_column, 0, state)];
    uint32_t child = from->base + column, failure = from->failure;
    moving->at = (uint32_t)at;
    moving->column = column;
    moving->child = child;
    moving->failure = failure;
    hf_prefetch(&arrays->cells[child]);
}

/* A step either reads a byte or follows a failure link. Until a byte is read, what is stored for it
 * is wrong, and will be replaced. */
HF_INLINE void step_lane(const lane_arrays *arrays, lane *moving) {
    size_t at = moving->at;
    uint32_t child = moving->child;
    bool reads = arrays->cells[child].label == moving->column;
    arrays->states[at - 1] = child;
    arrays->sizes[at - 1] = (uint8_t)arrays->cells[child].size;
    aim_lane(arrays, moving, hf_select(reads, child, moving->failure), at - reads);
}

/* Where to begin reading, to be in the right state on reaching `at`. That is as far ahead as the
 * longest pattern reaches, or at a nearer byte that no pattern holds. */
HF_INLINE size_t run_up_to(const lane_arrays *arrays, size_t at, size_t overlap) {
    size_t begin = at;
    while (begin < at + overlap && arrays->columns[arrays->text[begin]] != arrays->other_column)
        begin++;
    return begin;
}

/* A lane runs up through at most `overlap` bytes of the one above it, at two steps a byte or fewer.
 * The lane above has twice that many bytes to read first, so it comes later and replaces what the
 * run-up stored. */
static HF_NOINLINE void read_in_lanes(stretch_reading *reading, const uint8_t *text, size_t count,
                                      size_t overlap) {
    const lane_arrays arrays = {reading->automaton->states,
                                reading->automaton->column,
                                text + reading->from,
                                reading->states,
                                reading->sizes,
                                reading->automaton->other_column};
    size_t size = (reading->to - reading->from) / count;
    lane lanes[MOST_LANES];
    assert(size >= 3 * overlap);
    for (size_t i = 0; i < count; i++) {
        lanes[i].stop = (uint32_t)hf_max(i * size, 1); /* since a step looks at the byte before */
        aim_lane(&arrays, &lanes[i], 0,
                 i + 1 < count ? run_up_to(&arrays, (i + 1) * size, overlap)
                               : reading->end - reading->from);
    }
    while (count > 0) {
        size_t safe_steps = SIZE_MAX;
        for (size_t i = 0; i < count; i++)
            safe_steps = hf_min(safe_steps, lanes[i].at - lanes[i].stop);
        for (; safe_steps > 0; safe_steps--)
            for (lane *next = lanes; next < lanes + count; next++)
                step_lane(&arrays, next);
        for (size_t i = count; i-- > 0;)
            if (lanes[i].at == lanes[i].stop)
                lanes[i] = lanes[--count];
    }
    arrays.states[0] = hf_automaton_step(reading->automaton, arrays.states[1], arrays.text[0]);
    arrays.sizes[0] = (uint8_t)arrays.cells[arrays.states[0]].size;
    /* Sizes are read a word at a time. */
    memset(arrays.sizes + (reading->end - reading->from), 0, sizeof(uint64_t));
}

static void read_stretch(stretch_reading *reading, const hf_search *search) {
    size_t overlap = hf_excess(search->searcher->longest, 1), starts = reading->to - reading->from;
    size_t lanes = hf_min(starts / hf_max(3 * overlap, SHORTEST_LANE), MOST_LANES);
    if (reading->end < reading->to) /* only an empty pattern can start at the last offset */
        reading->states[reading->end - reading->from] = 0;
    bool uses_lanes = lanes >= 3 && overlap < HF_LONGEST_DENSE_PATTERN && !search->watch;
    reading->has_sizes = uses_lanes && reading->automaton->has_sizes;
    if (uses_lanes)
        read_in_lanes(reading, search->text, lanes, overlap);
    else
        HF_WATCHED(search->watch, read_in_order, reading, search->text);
}

/* With rows, a long chain of patterns that cross a row's end could not be passed over in linear
 * time. So unless all patterns are short, each row is read by itself. */
static size_t readable_end(const hf_search *search, size_t from) {
    if (!search->rows || search->searcher->longest <= HF_LONGEST_DENSE_PATTERN)
        return search->size;
    return hf_min(hf_seek_row(search->rows, from), search->size);
}

/* It may take fewer starts than it is asked to. On failure, it sets the search's status. */
static bool begin_reading(stretch_reading *reading, hf_search *search, size_t from, size_t starts) {
    search->status = hf_automaton_of(search->searcher, &reading->automaton);
    if (search->status != HF_OK)
        return false;
    size_t readable = readable_end(search, from), longest = search->searcher->longest;
    reading->from = from;
    reading->to = hf_min(from + starts, readable + !search->rows);
    reading->end = hf_min(readable, reading->to - 1 + longest);
    size_t offsets = hf_max(reading->end, reading->to) - from;
    size_t needed = offsets + hf_min(reading->automaton->longest_chain, offsets + 1) + 1;
    reading->states = needed <= HF_COUNT_OF(reading->nearby)
                          ? reading->nearby
                          : hf_allocate_unset(needed, sizeof(uint32_t));
    if (!reading->states) {
        search->status = HF_ERROR_NO_MEMORY;
        return false;
    }
    reading->chain = reading->states + offsets;
    read_stretch(reading, search);
    return true;
}

static void end_reading(stretch_reading *reading) {
    if (reading->states != reading->nearby)
        free(reading->states);
}

/* ---- Reporting ---- */

static const hf_state *state_at(const stretch_reading *reading, size_t start) {
    return &reading->automaton->states[reading->states[start - reading->from]];
}

/* The longest pattern at the start, and within its row. */
HF_INLINE uint32_t longest_at(const stretch_reading *reading, const hf_search *search,
                              size_t start) {
    uint32_t longest = state_at(reading, start)->longest;
    size_t room = search->rows ? hf_seek_row(search->rows, start) - start : SIZE_MAX;
    while (search->rows && longest != HF_NO_PATTERN &&
           hf_pattern_size(&search->searcher->keys, longest) > room)
        longest = reading->automaton->shorter[longest];
    return longest;
}

static void offer_patterns(const hf_automaton *automaton, hf_search *search, hf_choice *choice,
                           uint32_t longest, uint32_t *chain) {
    const hf_patterns *patterns = &search->searcher->keys;
    bool wants_all = search->overlaps && !search->by_line;
    bool wants_first = search->searcher->rule == HF_RULE_FIRST && !search->by_line;
    size_t count = 0;
    for (hf_prefix_walk walk = {longest, longest}; walk.pattern != HF_NO_PATTERN;
         hf_next_prefix(automaton, patterns, &walk)) {
        if (hf_is_inside_number(search, choice->start, walk.pattern))
            break; /* its prefixes are numeric too */
        if (wants_first && walk.anchor != longest) {
            bool needs_name = automaton->earliest_name && hf_follows_dot_at(search, choice->start);
            chain[count++] = (needs_name ? automaton->earliest_name : automaton->earliest)[longest];
            break;
        }
        if (!hf_may_end_at(search, choice->start,
                           choice->start + hf_pattern_size(patterns, walk.pattern)))
            continue;
        chain[count++] = walk.pattern;
        if (!wants_all && !wants_first)
            break;
    }
    while (count-- > 0) {
        size_t size = hf_pattern_size(patterns, chain[count]);
        if (size >= choice->offered && !hf_offer(search, choice, size, chain[count]))
            break;
    }
}

static void report_by_any_rule(const stretch_reading *reading, hf_search *search) {
    while (search->position < reading->to && search->status == HF_OK) {
        hf_choice choice = hf_begin_choice(search->position);
        uint32_t longest = longest_at(reading, search, choice.start);
        if (longest != HF_NO_PATTERN && hf_may_start_at(search, choice.start))
            offer_patterns(reading->automaton, search, &choice, longest, reading->chain);
        hf_end_choice(search, &choice);
    }
}

/* The usual rule needs no choosing. Listing the matches first spares a branch on each start. */
static void report_longest(const stretch_reading *reading, hf_search *search) {
    enum { BATCH = 256 };
    while (search->position < reading->to) {
        size_t starts[BATCH], count = 0, at = search->position;
        size_t end = search->rows ? hf_seek_row(search->rows, at) : SIZE_MAX;
        for (size_t stop = hf_min(reading->to, end); at < stop && count < BATCH;) {
            uint64_t sizes = hf_load64(reading->sizes + (at - reading->from));
            size_t gap = hf_lowest_bit(sizes | UINT64_C(1) << 56) / 8;
            size_t size = (uint8_t)(sizes >> gap * 8);
            if (HF_UNLIKELY((at += gap) >= stop)) {
                at = stop;
                break;
            }
            starts[count] = at;
            hf_prefetch(state_at(reading, at));
            count += size > 0;
            at += size + (size == 0);
        }
        bool crosses = count > 0 && at > end; /* the last match does, into the next row */
        for (size_t i = 0; i < count - crosses; i++) {
            const hf_state *state = state_at(reading, starts[i]);
            if (!hf_report(search, starts[i], starts[i] + state->size, state->longest))
                return;
        }
        search->position = at;
        if (!crosses)
            continue;
        hf_choice choice = hf_begin_choice(starts[count - 1]);
        if ((choice.pattern = longest_at(reading, search, choice.start)) != HF_NO_PATTERN)
            choice.size = hf_pattern_size(&search->searcher->keys, choice.pattern);
        hf_end_choice(search, &choice);
        if (search->status != HF_OK)
            return;
    }
}

static void report_all(const stretch_reading *reading, hf_search *search) {
    enum { BATCH = 256 };
    const hf_patterns *patterns = &search->searcher->keys;
    const uint32_t *shorter = reading->automaton->shorter;
    uint32_t *chain = reading->chain;
    for (size_t at = reading->from; at < reading->to;) {
        size_t starts[BATCH], listed = 0;
        for (; at < reading->to && listed < BATCH; at++) {
            starts[listed] = at;
            listed += !reading->has_sizes || reading->sizes[at - reading->from] > 0 ? 1 : 0;
        }
        for (size_t i = 0; i < listed; i++) {
            hf_prefetch(state_at(reading, starts[hf_min(i + 16, listed - 1)]));
            uint32_t coming = state_at(reading, starts[hf_min(i + 8, listed - 1)])->longest;
            hf_prefetch(&shorter[hf_select(coming == HF_NO_PATTERN, 0, coming)]);
            hf_prefetch(&patterns->offsets[hf_select(coming == HF_NO_PATTERN, 0, coming)]);
            size_t start = starts[i], count = 0;
            for (uint32_t pattern = longest_at(reading, search, start); pattern != HF_NO_PATTERN;
                 pattern = shorter[pattern])
                chain[count++] = pattern;
            while (count-- > 0)
                if (!hf_report(search, start, start + hf_pattern_size(patterns, chain[count]),
                               chain[count]))
                    return;
        }
    }
    search->position = reading->to;
}

void hf_automaton_run(hf_search *search, size_t starts) {
    const hf_searcher *searcher = search->searcher;
    stretch_reading reading;
    if (!begin_reading(&reading, search, search->position, starts))
        return;
    bool is_plain = searcher->edges.kind == HF_ANYWHERE && !search->by_line;
    if (is_plain && search->overlaps)
        report_all(&reading, search);
    else if (is_plain && searcher->rule == HF_RULE_LONGEST && reading.has_sizes)
        report_longest(&reading, search);
    else
        report_by_any_rule(&reading, search);
    end_reading(&reading);
    hf_set_state *state = hf_set_state_of(search);
    if (searcher->engine != HF_ENGINE_BACKWARD)
        state->linear_left = hf_excess(state->linear_left, search->position - reading.from);
}

void hf_automaton_settle_start(hf_search *search, hf_choice *choice) {
    stretch_reading reading;
    if (!begin_reading(&reading, search, choice->start, 1))
        return;
    offer_patterns(reading.automaton, search, choice, longest_at(&reading, search, choice->start),
                   reading.chain);
    end_reading(&reading);
}
