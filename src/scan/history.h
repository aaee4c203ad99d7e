/* The last undelivered lines of earlier blocks, kept as context for a line that is yet to come. */
#ifndef HF_SCAN_HISTORY_H
#define HF_SCAN_HISTORY_H

#include "scan/block.h"

/* It starts zeroed. */
typedef struct {
    uint8_t *text;
    size_t start, end, capacity; /* the lines are text[start, end) */
    uint64_t *origins;           /* of the text, if its blocks have them */
    size_t origin_capacity;
    uint64_t count;  /* of the lines */
    uint64_t offset; /* of text[start] in the file's text */
} hf_history;

/* Adds the block's last `count` lines, which begin at text[start] and follow those that are held.
 * Returns false if memory ran out. */
bool hf_history_add(hf_history *history, const hf_block *block, size_t start, uint64_t count);

void hf_history_keep_last(hf_history *history, uint64_t count, uint8_t terminator);

/* Leaves it zeroed. */
void hf_history_free(hf_history *history);

#endif
