#include "history.h"

#include "message.h"

void history_add(history *past, const uint8_t *text, size_t size, uint64_t count, uint64_t offset) {
    size_t held = past->end - past->start;
    if (held == 0)
        past->offset = offset;
    /* Moving the lines only when half the space is waste keeps a long context linear. */
    if (past->start > held) {
        memmove(past->text, past->text + past->start, held);
        past->start = 0;
        past->end = held;
    }
    past->text = grow(past->text, &past->capacity, past->end + size, 1);
    memcpy(past->text + past->end, text, size);
    past->end += size;
    past->count += count;
}

text_line history_take(history *past, uint8_t terminator) {
    size_t next = after_first(past->text, past->start, past->end, terminator, past->end);
    text_line line = {past->text + past->start, next - past->start - 1, 0, past->offset};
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
    past->text = NULL;
}
