/* The last unprinted lines of earlier blocks, kept as context for a line that is yet to come. */
#ifndef CLI_PRINT_HISTORY_H
#define CLI_PRINT_HISTORY_H

#include "print/format.h"

typedef struct {
    uint8_t *text;
    size_t start, end, capacity; /* the lines are text[start, end) */
    uint64_t *origins;           /* of the text, if it has them */
    size_t origin_capacity;
    uint64_t count;
    uint64_t offset; /* of the first line in the input */
} history;

/* Adds `count` whole lines, given as one, that follow those held. */
void history_add(history *past, const text_line *lines, uint64_t count);

/* Removes the first line, and returns it without a number. It lasts until the next addition. */
text_line history_take(history *past, uint8_t terminator);

void history_keep_last(history *past, uint64_t count, uint8_t terminator);
void history_free(history *past);

#endif
