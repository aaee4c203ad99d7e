#include "grid/grid_search.h"

/* Bytes that may be compared for each cell passed. They take about as long as hashing it. */
enum { CREDIT_PER_CELL = 48 };

static bool is_sound(const hf_grid *grid) {
    size_t size = grid ? grid->cell_size : 0;
    return (size == 1 || size == 2 || size == 4 || size == 8) &&
           (grid->cells || !grid->rows || !grid->columns) &&
           grid->columns <= grid->row_bytes / size;
}

bool hf_grid_is_over_budget(const hf_grid_search *search, size_t first_row, size_t row) {
    uint64_t cells_passed =
        (uint64_t)(row - first_row + search->tile->rows) * search->image->columns;
    return search->work > cells_passed * CREDIT_PER_CELL;
}

hf_status hf_grid_scan(const hf_grid *tile, const uint8_t *wildcards, const hf_grid *image,
                       hf_grid_callback callback, void *context) {
    if (!is_sound(tile) || !is_sound(image) || !callback || tile->cell_size != image->cell_size ||
        !tile->rows || !tile->columns)
        return HF_ERROR_ARGUMENT;
    hf_grid_search search = {.tile = tile,
                             .image = image,
                             .rows = hf_excess(image->rows + 1, tile->rows),
                             .columns = hf_excess(image->columns + 1, tile->columns),
                             .callback = callback,
                             .context = context};
    for (size_t i = 0; wildcards && i < tile->rows * tile->columns && !search.wildcards; i++)
        search.wildcards = wildcards[i] ? wildcards : NULL;

    void (*const stages[])(hf_grid_search *) = {hf_grid_by_anchor, hf_grid_by_hash,
                                                hf_grid_by_rows};
    for (size_t i = 0; i < HF_COUNT_OF(stages) && search.columns > 0 && search.row < search.rows &&
                       search.status == HF_OK;
         i++) {
        search.work = 0;
        stages[i](&search);
    }
    return search.status;
}
