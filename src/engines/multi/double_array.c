#include "engines/multi/double_array.h"

/* First fit, among only the last few words of bases. That keeps building linear, and wastes little,
 * since most states have one child and fill the holes that the others leave. */
enum { TRIED_WORDS = 12 };

/* A search for a base reads this many cells past the last one that is taken, and so does a step. */
enum { HEADROOM = 2 * HF_COLUMN_LIMIT + 192 };

static bool make_room(hf_double_array *array, size_t cells) {
    if (cells > UINT32_MAX)
        array->memory->status = HF_ERROR_TOO_LARGE;
    if (cells > array->cell_room && array->memory->status == HF_OK) {
        array->cells =
            hf_grow(array->memory, array->cells, &array->cell_room, cells, sizeof *array->cells);
        array->bits = hf_grow(array->memory, array->bits, &array->bit_room,
                              2 * (array->cell_room / 64 + 1), sizeof *array->bits);
    }
    return array->memory->status == HF_OK;
}

bool hf_double_array_begin(hf_double_array *array, size_t expected, hf_memory *memory) {
    *array = (hf_double_array){.memory = memory, .end = 1};
    if (!make_room(array, expected + HEADROOM))
        return false;
    array->bits[0] = 1;
    return true;
}

/* Bit i says whether cell `first` + i is taken. */
static uint64_t taken_from(const hf_double_array *array, size_t first) {
    const uint64_t *word = array->bits + first / 64 * 2;
    return word[0] >> first % 64 | word[2] << 1 << (63 - first % 64);
}

static size_t find_base(const hf_double_array *array, const uint16_t *columns, size_t count) {
    for (size_t word = hf_excess(array->end / 64, TRIED_WORDS);; word++) {
        uint64_t unfit = array->bits[2 * word + 1];
        for (size_t i = 0; i < count && unfit != UINT64_MAX; i++)
            unfit |= taken_from(array, word * 64 + columns[i]);
        if (unfit != UINT64_MAX)
            return word * 64 + hf_lowest_bit(~unfit);
    }
}

uint32_t hf_double_array_place(hf_double_array *array, const uint16_t *columns, size_t count) {
    if (!make_room(array, array->end + HEADROOM))
        return 0;
    size_t base = find_base(array, columns, count);
    array->bits[base / 64 * 2 + 1] |= UINT64_C(1) << base % 64;
    for (size_t i = 0; i < count; i++) {
        size_t cell = base + columns[i];
        array->bits[cell / 64 * 2] |= UINT64_C(1) << cell % 64;
        array->cells[cell].label = columns[i];
    }
    array->end = hf_max(array->end, base + columns[count - 1] + 1);
    return (uint32_t)base;
}
