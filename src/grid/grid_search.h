/* A search for a tile, in up to three stages. Each goes on from the place where the one before
 * spent its budget, and the last needs none. */
#ifndef HF_GRID_GRID_SEARCH_H
#define HF_GRID_GRID_SEARCH_H

#include "base/bytes.h"
#include "hayfork/grid.h"

typedef struct {
    const hf_grid *tile, *image;
    const uint8_t *wildcards;
    size_t rows, columns; /* of places where the tile fits */
    size_t row, column;   /* the next place to consider */
    uint64_t work;        /* in the current stage, in bytes compared */
    hf_grid_callback callback;
    void *context;
    hf_status status;
} hf_grid_search;

/* The vector filter: the library's search for one telling row of the tile. */
void hf_grid_by_anchor(hf_grid_search *search);

/* Rabin and Karp's hash, rolled along the rows and then down the columns. */
void hf_grid_by_hash(hf_grid_search *search);

/* Baker and Bird: name the tile's rows in each row of the image, and run KMP down the columns. */
void hf_grid_by_rows(hf_grid_search *search);

static inline const uint8_t *hf_cell_at(const hf_grid *grid, size_t row, size_t column) {
    return (const uint8_t *)grid->cells + row * grid->row_bytes + column * grid->cell_size;
}

/* Moves past the place, and reports it if it is new. Returns whether to go on. */
static inline bool hf_grid_report(hf_grid_search *search, size_t row, size_t column) {
    if (row == search->row && column < search->column)
        return true;
    search->row = row;
    search->column = column + 1;
    if (search->callback(row, column, search->context) != 0)
        search->status = HF_STOPPED;
    return search->status == HF_OK;
}

/* Whether the stage has compared more than its share by the time that it is at this row. */
bool hf_grid_is_over_budget(const hf_grid_search *search, size_t first_row, size_t row);

#endif
