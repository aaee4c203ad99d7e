#include "engines/row_cursor.h"

/* Unless it is the very next row, a galloping search finds it, from a little before where rows of
 * the average size would put it. Within this many rows, that takes no unpredictable branch. */
enum { NEARBY_ROWS = 16 };

HF_INLINE void advance(hf_row_cursor *cursor, size_t offset, size_t offset_size) {
    const void *offsets = cursor->rows->offsets;
    size_t count = cursor->rows->count, row = cursor->row + 1, span = NEARBY_ROWS;
    assert(offset < hf_offset_at(offsets, offset_size, count));
    if (hf_offset_at(offsets, offset_size, row + 1) > offset) {
        span = 1;
    } else {
        size_t passed = (size_t)((double)(offset - cursor->end) * cursor->rows_a_byte);
        size_t guess = hf_min(row + hf_excess(passed, NEARBY_ROWS / 2), count);
        row = hf_offset_at(offsets, offset_size, guess) <= offset ? guess : row;
    }
    while (span > 1 && span < count - row &&
           hf_offset_at(offsets, offset_size, row + span) <= offset) {
        row += span;
        span *= 4;
    }
    /* Now the row is one of the next `span`, and is the last of them that starts early enough. */
    while ((span /= 2) > 0) {
        size_t further = hf_min(row + span, count);
        row = hf_offset_at(offsets, offset_size, further) <= offset ? further : row;
    }
    cursor->row = row;
    cursor->start = (size_t)hf_offset_at(offsets, offset_size, row);
    cursor->end = (size_t)hf_offset_at(offsets, offset_size, row + 1);
}

void hf_advance_to_row(hf_row_cursor *cursor, size_t offset) {
    if (cursor->rows->offset_size == 4)
        advance(cursor, offset, 4);
    else
        advance(cursor, offset, 8);
}
