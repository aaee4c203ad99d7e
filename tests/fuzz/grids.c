/* Text grids, and the search of one in another against comparing every row. */
#include "fuzzing.h"
#include "grid/cells.h"

static int collect_place(size_t row, size_t column, void *list) {
    return collect_match(&(hf_match){row, column, 0}, list);
}

static hf_grid parse_grid(hf_bytes text, bool wide) {
    return parse_text_grid(&(hf_text_file){.text = (uint8_t *)text.data, .size = text.size}, "",
                           wide);
}

static bool is_at(const hf_grid *tile, const hf_grid *image, size_t top, size_t left) {
    for (size_t row = 0; row < tile->rows; row++)
        if (memcmp((const uint8_t *)tile->cells + row * tile->row_bytes,
                   (const uint8_t *)image->cells + (top + row) * image->row_bytes +
                       left * image->cell_size,
                   tile->row_bytes) != 0)
            return false;
    return true;
}

static void parse(hf_bytes input) {
    bool wide = take_byte(&input) & 1;
    hf_grid tile = parse_grid(take_until(&input, '|'), wide), image = parse_grid(input, wide);
    match_list found = {0};
    size_t count = 0;
    if (hf_grid_scan(&tile, NULL, &image, collect_place, &found) == HF_OK)
        for (size_t row = 0; row + tile.rows <= image.rows; row++)
            for (size_t column = 0; column + tile.columns <= image.columns; column++)
                if (is_at(&tile, &image, row, column)) {
                    assert_true(count < found.count && found.items[count].start == row &&
                                found.items[count].end == column);
                    count++;
                }
    assert_int_equal(count, found.count);
    free(found.items);
    free((void *)tile.cells);
    free((void *)image.cells);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    survives(parse, (hf_bytes){data, size});
    return 0;
}
