/* Counts how often each pattern occurs, over all files and threads. */
#ifndef HF_SCAN_TALLY_H
#define HF_SCAN_TALLY_H

#include "scan/block.h"
#include "scan/query.h"

/* Each thread counts in a small direct-mapped cache first, so that threads do not fight over the
 * totals of frequent patterns. It starts zeroed, except for the totals. */
typedef struct {
    uint64_t *totals; /* for each spelling */
    struct {
        uint32_t pattern, count;
    } recent[256];
} hf_tally_batch;

void hf_tally_add(hf_tally_batch *batch, uint32_t pattern);

/* Adds what the batch holds to the totals. Returns whether it held anything. */
bool hf_tally_flush(hf_tally_batch *batch);

/* Returns zeroed totals for a search that is to fill the caller's `counts`. They are that array
 * itself unless patterns have several spellings. Null if memory ran out. */
uint64_t *hf_tally_begin(const hf_query *query, uint64_t *counts);

/* Sets the count of each pattern as given, and frees the totals if they are not the counts. */
void hf_tally_end(const hf_query *query, uint64_t *totals, uint64_t *counts);

#endif
