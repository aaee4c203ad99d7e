/* Boyer and Moore with the bad-character rule alone: compare from the right, and shift by the byte
 * that differed. About n / m comparisons on a large alphabet, but (n - m + 1) m at worst. */
#include "engines/classic/classic.h"

hf_status hf_build_last(hf_tables *tables, hf_memory *memory) {
    int64_t *last = hf_allocate(memory, 256, sizeof *last);
    if (!last)
        return memory->status;
    for (size_t byte = 0; byte < 256; byte++)
        last[byte] = -1;
    for (size_t i = 0; i < tables->size; i++)
        last[tables->pattern[i]] = (int64_t)i;
    tables->table = last;
    return HF_OK;
}

void hf_describe_last(const hf_tables *tables, hf_cell_sink *sink) {
    for (int byte = 0; byte < 256; byte++)
        hf_put_cell(sink, "last", byte, -1, ((const int64_t *)tables->table)[byte]);
}

HF_INLINE bool search(const hf_tables *tables, const uint8_t *text, size_t to, hf_cursor *cursor,
                      size_t *found, const hf_watch *watch) {
    size_t start = cursor->start;
    bool matched = false;
    while (start < to && !matched) {
        hf_tell_align(watch, start);
        size_t left = tables->size;
        while (left > 0 && hf_equal_at(text, start + left - 1, tables->pattern, left - 1, watch))
            left--;
        matched = left == 0;
        *found = start;
        size_t shift =
            matched ? 1 : hf_bad_character_shift(tables, text[start + left - 1], left - 1, watch);
        start += hf_tell_shift(watch, shift, matched ? "next start" : "bad character");
    }
    cursor->start = start;
    return matched;
}

static bool next(const hf_tables *tables, const uint8_t *text, size_t to, hf_cursor *cursor,
                 size_t *found, const hf_watch *watch) {
    return HF_WATCHED(watch, search, tables, text, to, cursor, found);
}

const hf_classic hf_bm_badchar = {hf_build_last, hf_describe_last, .next = next};
