/* Finds the row that an offset lies in, for offsets that never fall. */
#ifndef HF_ENGINES_ROW_CURSOR_H
#define HF_ENGINES_ROW_CURSOR_H

#include "base/bytes.h"
#include "hayfork.h"

typedef struct {
    const hf_rows *rows; /* whose offsets never fall */
    size_t row;
    size_t start, end;  /* of that row, in the rows' text */
    double rows_a_byte; /* on average, hereabouts; it only serves to guess */
    size_t origin;      /* where, in the rows' text, the text that is being searched begins */
} hf_row_cursor;

HF_INLINE uint64_t hf_offset_at(const void *offsets, size_t offset_size, size_t index) {
    const uint8_t *bytes = offsets;
    return offset_size == 4 ? hf_load32(bytes + index * 4) : hf_load64(bytes + index * 8);
}

static inline size_t hf_row_offset(const hf_rows *rows, size_t index) {
    return (size_t)hf_offset_at(rows->offsets, rows->offset_size, index);
}

/* The current row's bounds in the text that is being searched. */
static inline size_t hf_row_start(const hf_row_cursor *cursor) {
    return hf_excess(cursor->start, cursor->origin);
}

static inline size_t hf_row_end(const hf_row_cursor *cursor) {
    return cursor->end - cursor->origin;
}

/* For an offset in the rows' text that lies in a later row. */
void hf_advance_to_row(hf_row_cursor *cursor, size_t offset);

/* Moves to the row that holds the byte at `at`, which is no earlier one. Returns where it ends. */
HF_INLINE size_t hf_seek_row(hf_row_cursor *cursor, size_t at) {
    assert(at + cursor->origin >= cursor->start);
    if (at + cursor->origin >= cursor->end)
        hf_advance_to_row(cursor, at + cursor->origin);
    return hf_row_end(cursor);
}

#endif
