#include <stdlib.h>

#include "grid/grid_search.h"
/* What a candidate counts as, in bytes compared, before any comparison. */
enum { CANDIDATE_WORK = 400 };

/* A stretch of one row of the tile without wildcards. */
typedef struct {
    size_t row, column, cells;
} run;

typedef struct {
    hf_grid_search *search;
    run *runs;
    size_t run_count;
    size_t last_failed; /* this run is tried first: neighbours tend to fail alike */
    size_t row;
} anchor_search;

static size_t list_runs(const hf_grid_search *search, run *runs) {
    const hf_grid *tile = search->tile;
    size_t count = 0;
    for (size_t row = 0; row < tile->rows; row++)
        for (size_t column = 0, end; column < tile->columns; column = end + 1) {
            end = search->wildcards ? column : tile->columns;
            while (end < tile->columns && !search->wildcards[row * tile->columns + end])
                end++;
            if (end > column && runs)
                runs[count] = (run){row, column, end - column};
            count += end > column;
        }
    return count;
}

/* The run whose cells change most often is the least likely to be everywhere. */
static run most_telling(const anchor_search *state) {
    const hf_grid *tile = state->search->tile;
    run best = {0, 0, 0};
    size_t most_changes = 0;
    for (const run *next = state->runs; next < state->runs + state->run_count; next++) {
        size_t changes = 0;
        for (size_t i = 0; i < next->cells; i++) {
            const uint8_t *cell = hf_cell_at(tile, next->row, next->column + i);
            changes += memcmp(cell, i ? cell - tile->cell_size : tile->cells, tile->cell_size) != 0;
        }
        if (changes > most_changes || (changes == most_changes && next->cells > best.cells)) {
            most_changes = changes;
            best = *next;
        }
    }
    return best;
}

static bool run_matches(anchor_search *state, size_t index, size_t column) {
    hf_grid_search *search = state->search;
    const run *part = &state->runs[index];
    size_t bytes = part->cells * search->tile->cell_size;
    search->work += bytes;
    if (memcmp(hf_cell_at(search->image, state->row + part->row, column + part->column),
               hf_cell_at(search->tile, part->row, part->column), bytes) == 0)
        return true;
    state->last_failed = index;
    return false;
}

static int take_candidate(const hf_match *match, void *context) {
    anchor_search *state = context;
    hf_grid_search *search = state->search;
    size_t column = (size_t)match->start / search->tile->cell_size;
    search->work += CANDIDATE_WORK;
    if (!search->wildcards && hf_grid_is_over_budget(search, 0, state->row))
        return 1;
    bool matches = match->start % search->tile->cell_size == 0 &&
                   (state->run_count == 0 || run_matches(state, state->last_failed, column));
    for (size_t i = 0; matches && i < state->run_count; i++)
        matches = run_matches(state, i, column);
    return matches && !hf_grid_report(search, state->row, column);
}

void hf_grid_by_anchor(hf_grid_search *search) {
    anchor_search state = {.search = search,
                           .runs = calloc(list_runs(search, NULL) + 1, sizeof(run))};
    if (!state.runs) {
        search->status = HF_ERROR_NO_MEMORY;
        return;
    }
    state.run_count = list_runs(search, state.runs);
    run anchor = most_telling(&state);
    size_t cell_size = search->tile->cell_size;
    hf_bytes pattern = {hf_cell_at(search->tile, anchor.row, anchor.column),
                        anchor.cells * cell_size};
    hf_options options = HF_OPTIONS_INIT;
    options.rule = HF_RULE_ALL;
    hf_matcher *matcher;
    hf_status status = hf_compile(&pattern, 1, &options, &matcher);
    for (; status == HF_OK && state.row < search->rows; state.row++) {
        status = hf_scan(matcher, hf_cell_at(search->image, state.row + anchor.row, anchor.column),
                         (search->columns - 1) * cell_size + pattern.size, take_candidate, &state);
        if (status == HF_OK) {
            search->row = state.row + 1;
            search->column = 0;
        }
    }
    if (status < 0)
        search->status = status;
    hf_free(matcher);
    free(state.runs);
}
