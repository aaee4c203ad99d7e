#include "common/message.h"
#include "grid/cells.h"
#include "io/utf8.h"

/* Writes at most `room` cells, and returns how many the line has. A character's cell is its bytes,
 * and a byte that is not UTF-8 is a character. */
static size_t read_cells(hf_bytes line, uint8_t *cells, size_t cell_size, size_t room) {
    const uint8_t *bytes = line.data;
    if (cell_size == 1) {
        if (cells)
            memcpy(cells, bytes, hf_min(line.size, room));
        return line.size;
    }
    size_t count = 0;
    for (size_t at = 0, size; at < line.size; at += size, count++) {
        size = hf_max(hf_utf8_size(bytes + at, line.size - at), 1);
        if (count < room)
            memcpy(cells + count * cell_size, bytes + at, size);
    }
    return count;
}

hf_grid parse_text_grid(const hf_text_file *file, const char *path, bool wide) {
    hf_text_file rows = *file;
    while (rows.size > 0 && rows.text[rows.size - 1] == '\n')
        rows.size--;
    hf_grid grid = {.cell_size = wide ? 4 : 1};
    for (size_t at = 0; at < rows.size; grid.rows++) {
        size_t columns = read_cells(hf_next_line(&rows, &at), NULL, grid.cell_size, 0);
        if (grid.rows > 0 && columns != grid.columns)
            die("%s:%zu: ragged rows: this one has %zu characters, and the first has %zu", path,
                grid.rows + 1, columns, grid.columns);
        grid.columns = columns;
    }
    if ((uint64_t)grid.rows * grid.columns > MOST_CELLS)
        die("%s: too large: the limit is %ju cells", path, (uintmax_t)MOST_CELLS);
    grid.row_bytes = grid.columns * grid.cell_size;
    uint8_t *cells = allocate_large(grid.rows * grid.columns, grid.cell_size);
    for (size_t row = 0, at = 0; row < grid.rows; row++)
        read_cells(hf_next_line(&rows, &at), cells + row * grid.row_bytes, grid.cell_size,
                   grid.columns);
    grid.cells = cells;
    return grid;
}
