/* Counts how often each pattern occurs, over all files and threads. */
#ifndef HF_SCAN_TALLY_H
#define HF_SCAN_TALLY_H

#include "scan/block.h"
#include "scan/findings.h"

/* Each thread counts in a small direct-mapped cache first, so that threads do not fight over the
 * totals of frequent patterns. It starts zeroed, except for the first two fields. */
typedef struct {
    uint64_t *totals;      /* for each spelling */
    hf_findings *findings; /* if not null, these get the counts instead */
    bool has_counted, has_stopped;
    struct {
        uint32_t pattern, count;
    } recent[256];
} hf_tally_batch;

/* Returns whether the search goes on. */
bool hf_tally_add(hf_tally_batch *batch, uint32_t pattern);

/* Adds what the batch holds to the totals. Returns whether it has counted anything. */
bool hf_tally_flush(hf_tally_batch *batch);

/* Returns zeroed totals for a search that is to fill the caller's `counts`. They are that array
 * itself unless patterns have several spellings. Null if memory ran out. */
uint64_t *hf_tally_begin(const hf_query *query, uint64_t *counts);

/* Whether an earlier spelling of the same pattern is equal to this one, but perhaps for case. */
bool hf_repeats_spelling(const hf_query *query, uint32_t spelling);

/* Sets the count of each pattern as given, and frees the totals if they are not the counts. */
void hf_tally_end(const hf_query *query, uint64_t *totals, uint64_t *counts);

#endif
