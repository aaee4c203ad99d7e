/* Outlines are drawn in one sweep, so that the time does not grow with the number of hits. */
#include "common/message.h"
#include "grid/cells.h"

static void paint(const hf_grid *picture, size_t row, size_t column) {
    static const uint8_t magenta[] = {255, 0, 255, 255};
    uint8_t *pixel =
        (uint8_t *)picture->cells + row * picture->row_bytes + column * picture->cell_size;
    for (size_t i = 0; i < picture->cell_size; i++)
        pixel[i] = magenta[i * 4 / picture->cell_size];
}

void outline_hits(const hf_grid *picture, const uint8_t *hits, const hf_grid *tile) {
    size_t *sides_end =
        allocate(picture->columns, sizeof *sides_end); /* the row, by a hit's column */
    for (size_t row = 0; row < picture->rows; row++) {
        for (size_t column = 0, edge_end = 0; column < picture->columns; column++) {
            if (*hits++) {
                edge_end = column + tile->columns;
                sides_end[column] = row + tile->rows;
            }
            if (column < edge_end) {
                paint(picture, row, column);
                paint(picture, row + tile->rows - 1, column);
            }
            if (row < sides_end[column]) {
                paint(picture, row, column);
                paint(picture, row, column + tile->columns - 1);
            }
        }
    }
    free(sides_end);
}
