#include <stdlib.h>

#include "base/random.h"
#include "grid/grid_search.h"

/* Hashes are polynomials modulo 2^64, with random odd radixes. That has known bad inputs, but
 * every hit is compared, and too many false ones spend the budget. */
typedef struct {
    hf_grid_search *search;
    uint64_t across, down;         /* the radixes */
    uint64_t across_out, down_out; /* the weights of a cell and a row as they leave the window */
    uint64_t *column_hashes;       /* of the tile's height of cells, for each column */
    size_t *match_rows;            /* for each column, one more than the row of its last match */
    int8_t *is_period[2];          /* down and across, by distance: 1, -1, or 0 for not yet known */
} hash_search;

HF_INLINE uint64_t value_of(const uint8_t *cell, size_t cell_size) {
    uint64_t value = 0;
    memcpy(&value, cell, cell_size);
    return value ^ value >> 32; /* high bits alone would soon be multiplied away */
}

HF_INLINE void roll_down_with(hash_search *state, const hf_grid *grid, size_t row, bool drops,
                              size_t cell_size) {
    const uint8_t *entering = hf_cell_at(grid, row, 0);
    const uint8_t *leaving =
        drops ? hf_cell_at(grid, row - state->search->tile->rows, 0) : entering;
    uint64_t *hashes = state->column_hashes, radix = state->down,
             weight = drops ? state->down_out : 0;
    for (size_t i = 0, count = grid->columns; i < count; i++)
        hashes[i] = hashes[i] * radix + value_of(entering + i * cell_size, cell_size) -
                    weight * value_of(leaving + i * cell_size, cell_size);
}

/* Adds a row to the column hashes, and perhaps drops the one that is a tile's height above. */
static void roll_down(hash_search *state, const hf_grid *grid, size_t row, bool drops) {
    grid->cell_size == 4   ? roll_down_with(state, grid, row, drops, 4)
    : grid->cell_size == 1 ? roll_down_with(state, grid, row, drops, 1)
    : grid->cell_size == 2 ? roll_down_with(state, grid, row, drops, 2)
                           : roll_down_with(state, grid, row, drops, 8);
}

static uint64_t first_window(const hash_search *state) {
    uint64_t hash = 0;
    for (size_t i = 0; i < state->search->tile->columns; i++)
        hash = hash * state->across + state->column_hashes[i];
    return hash;
}

/* Whether the tile, less so many rows and columns at its top and left, lies at `at`. */
static inline bool rest_matches(hf_grid_search *search, size_t top, size_t left, const uint8_t *at,
                                size_t row_bytes) {
    const hf_grid *tile = search->tile;
    size_t bytes = (tile->columns - left) * tile->cell_size;
    search->work += (tile->rows - top) * bytes;
    for (size_t row = top; row < tile->rows; row++, at += row_bytes)
        if (hf_common_prefix(hf_cell_at(tile, row, left), at, bytes) < bytes)
            return false;
    return true;
}

/* How many of the tile's rows or columns are known to match, given a match this far above or left.
 */
static inline size_t known_from_neighbour(hash_search *state, bool across, size_t distance) {
    const hf_grid *tile = state->search->tile;
    size_t extent = across ? tile->columns : tile->rows;
    if (distance >= extent)
        return 0;
    int8_t *is_period = &state->is_period[across][distance];
    if (*is_period == 0)
        *is_period = rest_matches(state->search, across ? 0 : distance, across ? distance : 0,
                                  tile->cells, tile->row_bytes)
                         ? 1
                         : -1;
    return *is_period > 0 ? extent - distance : 0;
}

/* Compares only what neighbouring matches leave open: on a flat picture, one cell. */
static inline bool confirm(hash_search *state, size_t row, size_t column,
                           size_t columns_since_match) {
    const hf_grid *image = state->search->image;
    size_t above = state->match_rows[column];
    size_t top = above ? known_from_neighbour(state, false, row + 1 - above) : 0;
    size_t left = known_from_neighbour(state, true, columns_since_match);
    return rest_matches(state->search, top, left, hf_cell_at(image, row + top, column + left),
                        image->row_bytes);
}

/* A tile of one colour matches below one match and beside another if its last cell does. Reports
 * such matches after the one at `column`, and returns the column of the last. */
static size_t follow_flat_run(hash_search *state, size_t row, size_t column) {
    hf_grid_search *search = state->search;
    const hf_grid *tile = search->tile;
    size_t size = tile->cell_size;
    if (row == 0 || tile->rows < 2 || tile->columns < 2 || state->is_period[0][1] <= 0 ||
        state->is_period[1][1] <= 0)
        return column;
    const uint8_t *last =
        hf_cell_at(search->image, row + tile->rows - 1, column + tile->columns - 1);
    while (column + 1 < search->columns && state->match_rows[column + 1] == row &&
           hf_common_prefix(last += size, tile->cells, size) == size && search->status == HF_OK) {
        state->match_rows[++column] = row + 1;
        hf_grid_report(search, row, column);
    }
    return column;
}

/* Returns whether the whole row was searched. */
static bool search_row(hash_search *state, uint64_t sought, size_t first_row, size_t row) {
    hf_grid_search *search = state->search;
    const uint64_t *hashes = state->column_hashes, radix = state->across,
                   weight = state->across_out;
    size_t width = search->tile->columns, columns = search->columns, last_match = 0 - width;
    uint64_t hash = first_window(state);
    for (size_t column = 0, flat_end = 0; column < columns; column++) {
        if (hash == sought && column >= flat_end) {
            if (hf_grid_is_over_budget(search, first_row, row))
                return false;
            if (confirm(state, row, column, column - last_match)) {
                state->match_rows[column] = row + 1;
                if (!hf_grid_report(search, row, column))
                    return false;
                flat_end = (last_match = follow_flat_run(state, row, column)) + 1;
                if (search->status != HF_OK)
                    return false;
            }
        }
        hash = hash * radix + (hashes[column + width] - weight * hashes[column]);
    }
    search->row = row + 1;
    search->column = 0;
    return true;
}

static void search_image(hash_search *state) {
    hf_grid_search *search = state->search;
    const hf_grid *tile = search->tile;
    uint64_t random = hf_random_seed();
    state->across = hf_next_random(&random) | 1;
    state->down = hf_next_random(&random) | 1;
    state->across_out = state->down_out = 1;
    for (size_t i = 0; i < tile->columns; i++)
        state->across_out *= state->across;
    for (size_t row = 0; row < tile->rows; row++) {
        state->down_out *= state->down;
        roll_down(state, tile, row, false);
    }
    uint64_t sought = first_window(state);
    memset(state->column_hashes, 0, tile->columns * sizeof *state->column_hashes);

    size_t first_row = search->row;
    for (size_t row = first_row; row < search->image->rows; row++) {
        roll_down(state, search->image, row, row >= first_row + tile->rows);
        if (row + 1 >= first_row + tile->rows &&
            !search_row(state, sought, first_row, row + 1 - tile->rows))
            return;
    }
}

void hf_grid_by_hash(hf_grid_search *search) {
    hash_search state = {
        .search = search,
        .column_hashes = calloc(search->image->columns + 1, sizeof(uint64_t)),
        .match_rows = calloc(search->columns, sizeof(size_t)),
        .is_period = {calloc(search->tile->rows, 1), calloc(search->tile->columns, 1)}};
    if (state.column_hashes && state.match_rows && state.is_period[0] && state.is_period[1])
        search_image(&state);
    else
        search->status = HF_ERROR_NO_MEMORY;
    free(state.column_hashes);
    free(state.match_rows);
    free(state.is_period[0]);
    free(state.is_period[1]);
}
