/* Runs the textbook algorithms as engines. Some slide a window along the text. The others are
 * automata, which read each byte once and never back up. */
#include "engines/classic/classic.h"

#include <stdlib.h>

typedef struct {
    const hf_classic *algorithm;
    hf_tables tables;
} classic_tables;

/* What a search keeps between the pieces of a stream. */
typedef struct {
    size_t ahead; /* bytes after the position that are known to match, or have been read */
    hf_progress progress;
} classic_state;

HF_CHECK_STATE_FITS(classic_state);

static const hf_classic *algorithm_for(hf_engine engine) {
    static const hf_classic *const algorithms[] = {[HF_ENGINE_NAIVE] = &hf_naive,
                                                   [HF_ENGINE_SHIFT_AND] = &hf_shift_and,
                                                   [HF_ENGINE_DFA] = &hf_dfa,
                                                   [HF_ENGINE_KMP] = &hf_kmp,
                                                   [HF_ENGINE_BM_BADCHAR] = &hf_bm_badchar,
                                                   [HF_ENGINE_BM] = &hf_bm};
    return (size_t)engine < HF_COUNT_OF(algorithms) ? algorithms[engine] : NULL;
}

static hf_status build(hf_searcher *searcher, const hf_options *options, hf_memory *memory) {
    (void)options;
    assert(searcher->keys.count == 1 && searcher->longest > 0);
    classic_tables *classic = searcher->tables = hf_allocate(memory, 1, sizeof *classic);
    if (!classic)
        return memory->status;
    classic->algorithm = algorithm_for(searcher->engine);
    classic->tables = (hf_tables){.pattern = searcher->keys.bytes, .size = searcher->longest};
    return classic->algorithm->build ? classic->algorithm->build(&classic->tables, memory) : HF_OK;
}

static void describe(const hf_searcher *searcher, hf_cell_sink *sink) {
    const classic_tables *classic = searcher->tables;
    if (classic->algorithm->describe)
        classic->algorithm->describe(&classic->tables, sink);
}

/* Returns null, and sets the status, if memory ran out. */
static classic_state *prepare_state(hf_search *search) {
    const classic_tables *classic = search->searcher->tables;
    classic_state *state = search->state;
    hf_state_status before = hf_claim_state(search);
    if (before == HF_STATE_UNSET)
        *state = (classic_state){0};
    else if (before == HF_STATE_MOVED)
        state->ahead = 0;
    hf_progress *progress = &state->progress;
    if (classic->algorithm->keeps_bits && !progress->bits &&
        !(progress->bits = calloc(classic->tables.size / 64 + 1, sizeof *progress->bits))) {
        search->status = HF_ERROR_NO_MEMORY;
        return NULL;
    }
    return state;
}

static void end(hf_search *search) {
    free(((classic_state *)search->state)->progress.bits);
}

/* The pattern fits at every start before `to`. */
static void slide_window(hf_search *search, classic_state *state, size_t to) {
    const classic_tables *classic = search->searcher->tables;
    hf_cursor cursor = {search->position, state->ahead};
    size_t start;
    while (classic->algorithm->next(&classic->tables, search->text, to, &cursor, &start,
                                    search->watch)) {
        if (!hf_take_occurrence(search, start, start + classic->tables.size))
            return;
        if (search->position > cursor.start)
            cursor = (hf_cursor){search->position, 0};
    }
    search->position = cursor.start;
    state->ahead = cursor.known;
}

static void run_automaton(hf_search *search, classic_state *state, size_t to) {
    const classic_tables *classic = search->searcher->tables;
    hf_progress *progress = &state->progress;
    size_t m = classic->tables.size, at = search->position + state->ahead;
    if (state->ahead == 0)
        progress->matched = 0;
    while (classic->algorithm->advance(&classic->tables, progress, search->text, &at, to - 1 + m,
                                       search->watch)) {
        if (at >= search->position + m && !hf_take_occurrence(search, at - m, at))
            return;
        /* Nothing that has been read can be part of the next match. With overlaps, one that is a
         * single byte leaves the automaton in its last state, as the textbook's would be. */
        if (search->position >= at + search->overlaps) {
            at = search->position;
            progress->matched = 0;
        }
    }
    search->position = hf_max(search->position, to);
    state->ahead = at - search->position;
}

static void run(hf_search *search) {
    const classic_tables *classic = search->searcher->tables;
    size_t to = hf_min(search->limit, hf_excess(search->size + 1, classic->tables.size));
    classic_state *state = search->position < to ? prepare_state(search) : NULL;
    if (state && classic->algorithm->next)
        slide_window(search, state, to);
    else if (state)
        run_automaton(search, state, to);
    search->position = hf_max(search->position, search->limit);
}

static void feed(hf_search *search, const uint8_t *piece, size_t n) {
    const classic_tables *classic = search->searcher->tables;
    classic_state *state = prepare_state(search);
    size_t at = 0;
    while (search->status == HF_OK &&
           classic->algorithm->advance(&classic->tables, &state->progress, piece, &at, n, NULL)) {
        hf_match match = {search->base + at - classic->tables.size, search->base + at, 0};
        if (search->callback(&match, search->context) != 0)
            search->status = HF_STOPPED;
        if (!search->overlaps)
            state->progress.matched = 0;
    }
    search->base += n;
}

const hf_engine_ops *hf_classic_engine(hf_engine engine) {
    static const hf_engine_ops window = {.build = build, .run = run, .describe = describe};
    static const hf_engine_ops automaton = {
        .build = build, .run = run, .feed = feed, .end = end, .describe = describe};
    const hf_classic *algorithm = algorithm_for(engine);
    return !algorithm ? NULL : algorithm->next ? &window : &automaton;
}
