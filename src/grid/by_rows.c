#include <stdlib.h>

#include "grid/grid_search.h"

typedef struct {
    hf_grid_search *search;
    hf_matcher *matcher; /* of the tile's rows; equal ones share a name */
    size_t *prefix;      /* the prefix function of those names */
    struct column {
        size_t agreed, next_row; /* KMP's state, which holds only for that row */
    } * columns;
    size_t row;
} row_search;

static size_t step(const row_search *state, size_t agreed, size_t name) {
    while (agreed > 0 &&
           (agreed == state->search->tile->rows || hf_first_equal(state->matcher, agreed) != name))
        agreed = state->prefix[agreed - 1];
    return agreed + (hf_first_equal(state->matcher, agreed) == name);
}

static int take_row(const hf_match *match, void *context) {
    row_search *state = context;
    const hf_grid *tile = state->search->tile;
    if (match->start % tile->cell_size != 0)
        return 0;
    size_t index = (size_t)match->start / tile->cell_size;
    struct column *column = &state->columns[index];
    column->agreed =
        step(state, column->next_row == state->row ? column->agreed : 0, match->pattern);
    column->next_row = state->row + 1;
    return column->agreed == tile->rows &&
           !hf_grid_report(state->search, state->row + 1 - tile->rows, index);
}

void hf_grid_by_rows(hf_grid_search *search) {
    const hf_grid *tile = search->tile, *image = search->image;
    row_search state = {search, NULL, calloc(tile->rows, sizeof(size_t)),
                        calloc(search->columns, sizeof(struct column)), search->row};
    hf_bytes *rows = calloc(tile->rows, sizeof *rows);
    for (size_t i = 0; rows && i < tile->rows; i++)
        rows[i] = (hf_bytes){hf_cell_at(tile, i, 0), tile->columns * tile->cell_size};
    hf_options options = HF_OPTIONS_INIT;
    options.rule = HF_RULE_ALL;
    hf_status status = rows && state.prefix && state.columns
                           ? hf_compile(rows, tile->rows, &options, &state.matcher)
                           : HF_ERROR_NO_MEMORY;
    for (size_t i = 1; status == HF_OK && i < tile->rows; i++)
        state.prefix[i] = step(&state, state.prefix[i - 1], hf_first_equal(state.matcher, i));
    for (; status == HF_OK && state.row < image->rows; state.row++)
        status = hf_scan(state.matcher, hf_cell_at(image, state.row, 0),
                         image->columns * image->cell_size, take_row, &state);
    search->status = status;
    hf_free(state.matcher);
    free(rows);
    free(state.prefix);
    free(state.columns);
}
