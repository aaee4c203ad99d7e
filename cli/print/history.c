#include "print/history.h"

#include "common/message.h"

void history_add(history *past, const text_line *lines, uint64_t count) {
    size_t held = past->end - past->start, size = lines->size + 1;
    if (held == 0)
        past->offset = lines->offset;
    /* Moving the lines only when half the space is waste keeps a long context linear. */
    if (past->start > held) {
        memmove(past->text, past->text + past->start, held);
        if (past->origins)
            memmove(past->origins, past->origins + past->start, held * sizeof *past->origins);
        past->start = 0;
        past->end = held;
    }
    past->text = grow(past->text, &past->capacity, past->end + size, 1);
    memcpy(past->text + past->end, lines->text, size);
    if (lines->origins) {
        past->origins =
            grow(past->origins, &past->origin_capacity, past->end + size, sizeof *past->origins);
        memcpy(past->origins + past->end, lines->origins, size * sizeof *past->origins);
    }
    past->end += size;
    past->count += count;
}

text_line history_take(history *past, uint8_t terminator) {
    size_t next = after_first(past->text, past->start, past->end, terminator, past->end);
    text_line line = {.text = past->text + past->start,
                      .size = next - past->start - 1,
                      .offset = past->offset,
                      .origins = past->origins ? past->origins + past->start : NULL};
    past->offset += next - past->start;
    past->start = next;
    past->count--;
    return line;
}

void history_keep_last(history *past, uint64_t count, uint8_t terminator) {
    if (count == 0) {
        past->start = past->end;
        past->count = 0;
    }
    while (past->count > count)
        history_take(past, terminator);
}

void history_free(history *past) {
    free(past->text);
    free(past->origins);
}
