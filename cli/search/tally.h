/* How often each pattern occurs, over all inputs and threads. */
#ifndef CLI_SEARCH_TALLY_H
#define CLI_SEARCH_TALLY_H

#include "common/output.h"
#include "read/block.h"
#include "search/query.h"

typedef struct tally tally;

/* To be freed with free(). */
tally *tally_new(size_t patterns);

/* Frequent patterns are counted here first, so that threads do not fight over their totals. */
typedef struct {
    tally *totals;
    struct {
        uint32_t pattern, count;
    } recent[256];
} tally_batch;

void tally_add(tally_batch *local, uint32_t pattern);

/* Returns whether anything was added. */
bool tally_flush(tally_batch *local);

hf_status tally_block(tally *totals, const hf_matcher *matcher, block *piece);

/* Returns whether anything occurred, or for REPORT_UNMATCHED whether anything did not. */
bool tally_print(const query *search, output *out);

#endif
