/* How often each pattern occurs, over all inputs and threads. */
#ifndef CLI_TALLY_H
#define CLI_TALLY_H

#include "common/output.h"
#include "read/block.h"
#include "search/query.h"

typedef struct tally tally;

/* To be freed with free(). */
tally *tally_new(size_t patterns);

hf_status tally_block(tally *totals, const hf_matcher *matcher, block *piece);

/* Returns whether anything occurred, or for REPORT_UNMATCHED whether anything did not. */
bool tally_print(const query *search, output *out);

#endif
