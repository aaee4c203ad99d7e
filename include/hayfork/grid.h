/* Exact search in two dimensions: a tile in a grid or a picture. */
#ifndef HAYFORK_GRID_H
#define HAYFORK_GRID_H

#include <hayfork.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    const void *cells; /* row by row */
    size_t rows, columns;
    size_t row_bytes; /* from one row to the next */
    size_t cell_size; /* 1, 2, 4 or 8 bytes, the same in the tile and the image */
} hf_grid;

/* Takes the place of the tile's top left cell. Returns as hf_callback does. */
typedef int (*hf_grid_callback)(size_t row, size_t column, void *context);

/* Calls back for every occurrence of a tile that is not empty, row by row.
 *
 * `wildcards` is null, or has a byte for each cell of the tile, with no gaps between rows; where
 * that is not 0, the cell matches anything. Without wildcards, the time is linear in the image and
 * the tile. With them it can be their product. */
HF_API hf_status hf_grid_scan(const hf_grid *tile, const uint8_t *wildcards, const hf_grid *image,
                              hf_grid_callback callback, void *context);

#ifdef __cplusplus
}
#endif

#endif
