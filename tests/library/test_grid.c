/* Tiles in grids, against comparing every cell at every place. */
#include <hayfork/grid.h>

#include "oracle.h"

static int collect_place(size_t row, size_t column, void *list) {
    return collect_match(&(hf_match){row, column, 0}, list);
}

static bool tile_is_at(const hf_grid *tile, const uint8_t *wildcards, const hf_grid *image,
                       size_t top, size_t left) {
    size_t size = tile->cell_size;
    for (size_t row = 0; row < tile->rows; row++)
        for (size_t column = 0; column < tile->columns; column++)
            if (!(wildcards && wildcards[row * tile->columns + column]) &&
                memcmp((const uint8_t *)tile->cells + row * tile->row_bytes + column * size,
                       (const uint8_t *)image->cells + (top + row) * image->row_bytes +
                           (left + column) * size,
                       size) != 0)
                return false;
    return true;
}

static size_t check(const hf_grid *tile, const uint8_t *wildcards, const hf_grid *image) {
    match_list got = {.stop_after = random_below(8) ? 0 : 1 + random_size(3000)};
    hf_status status = hf_grid_scan(tile, wildcards, image, collect_place, &got);
    size_t count = 0;
    for (size_t row = 0; row + tile->rows <= image->rows; row++)
        for (size_t column = 0; column + tile->columns <= image->columns; column++)
            if ((!got.stop_after || count < got.stop_after) &&
                tile_is_at(tile, wildcards, image, row, column)) {
                assert_true(count < got.count && got.items[count].start == row &&
                            got.items[count].end == column);
                count++;
            }
    assert_int_equal(got.count, count);
    assert_int_equal(status, got.stop_after && count == got.stop_after ? HF_STOPPED : HF_OK);
    free(got.items);
    return count;
}

/* Flat, striped or slanting, with a few flaws: dense in hits and in near misses. */
static size_t check_random(size_t side, size_t cell_size, size_t period, size_t tile_side,
                           bool has_wildcards) {
    static uint8_t cells[200 * 200 * 8], tile_cells[200 * 200 * 8], wildcards[200 * 200];
    hf_grid image = {NULL, random_between(side / 2 + 1, side), random_between(side / 2 + 1, side),
                     0, cell_size};
    image.row_bytes = image.columns * cell_size + random_below(3);
    size_t slant = period > 8 ? 1 : random_below(3), across = period > 8 || random_below(4),
           rarity = (size_t)4 << random_below(16);
    memset(cells, 0, image.rows * image.row_bytes);
    for (size_t row = 0; row < image.rows; row++)
        for (size_t column = 0; column < image.columns; column++)
            cells[row * image.row_bytes + column * cell_size + cell_size / 2] =
                (uint8_t)(random_below(rarity) ? (row * slant + column * across) % period
                                               : random_below(3));
    hf_grid tile = {NULL, random_between(tile_side / 2 + 1, tile_side),
                    random_between(tile_side / 2 + 1, tile_side), 0, cell_size};
    tile.row_bytes = tile.columns * cell_size;
    for (size_t row = 0; row < tile.rows; row++)
        memcpy(tile_cells + row * tile.row_bytes, cells + row * image.row_bytes, tile.row_bytes);
    for (size_t i = 0, share = random_below(5); i < tile.rows * tile.columns; i++)
        wildcards[i] = random_below(4) < share;

    guarded image_copy =
        guard(cells, (image.rows - 1) * image.row_bytes + image.columns * cell_size);
    guarded tile_copy = guard(tile_cells, tile.rows * tile.row_bytes);
    image.cells = image_copy.data;
    tile.cells = tile_copy.data;
    size_t count = check(&tile, has_wildcards ? wildcards : NULL, &image);
    unguard(image_copy);
    unguard(tile_copy);
    return count;
}

TEST(small_grids) {
    seed_random(1);
    size_t hits = 0;
    for (int i = 0; i < 1500; i++)
        hits += check_random(1 + random_size(60), (size_t)1 << random_below(4),
                             random_between(1, 4), random_between(1, 7), i % 3 == 0);
    assert_true(hits > 10000);
}

TEST(slanting_stripes_spend_both_budgets) {
    seed_random(2);
    size_t hits = 0;
    for (int i = 0; i < 12; i++)
        hits += check_random(190, 8, random_between(14, 20), 44, false);
    assert_true(hits > 500);
}

static int count_place(size_t row, size_t column, void *count) {
    (void)row, (void)column;
    ++*(uint64_t *)count;
    return 0;
}

/* tests/work shows that this is linear. */
TEST(a_flat_tile_on_a_flat_picture) {
    static const uint8_t flat[2000 * 2000];
    uint64_t count = 0;
    hf_grid tile = {flat, 1000, 1000, 2000, 1}, image = {flat, 2000, 2000, 2000, 1};
    assert_int_equal(hf_grid_scan(&tile, NULL, &image, count_place, &count), HF_OK);
    assert_int_equal(count, 1001 * 1001);
    tile.rows = 0;
    assert_int_equal(hf_grid_scan(&tile, NULL, &image, count_place, &count), HF_ERROR_ARGUMENT);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(small_grids),
        cmocka_unit_test(slanting_stripes_spend_both_budgets),
        cmocka_unit_test(a_flat_tile_on_a_flat_picture),
    };
    return RUN_TESTS(tests);
}
