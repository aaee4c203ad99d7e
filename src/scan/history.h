/* The last undelivered lines of earlier blocks, kept as context for a line that is yet to come. */
#ifndef HF_SCAN_HISTORY_H
#define HF_SCAN_HISTORY_H

#include "scan/block.h"
#include "scan/long_line.h"

/* It starts zeroed. */
typedef struct {
    uint8_t *text;
    size_t start, end, capacity; /* the lines are text[start, end) */
    uint64_t *origins;           /* of the text, if its blocks have them */
    size_t origin_capacity;
    /* Long lines are not in the text. Their offsets tell where among the others they belong. */
    hf_long_line *long_lines;
    size_t first_long, long_end, long_capacity;
    uint64_t count;  /* of all the lines */
    uint64_t offset; /* of the first in the file's text */
} hf_history;

/* These add lines that follow those that are held, and return false if memory ran out. The first
 * takes the block's last `count` lines, which begin at text[start]. */
bool hf_history_add(hf_history *history, const hf_block *block, size_t start, uint64_t count);
bool hf_history_add_long(hf_history *history, const hf_long_line *line);

void hf_history_keep_last(hf_history *history, uint64_t count, uint8_t terminator);

/* Leaves it zeroed. */
void hf_history_free(hf_history *history);

#endif
