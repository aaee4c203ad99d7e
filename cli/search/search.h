/* Searches one block. It knows nothing of other blocks, so any thread may do it. */
#ifndef CLI_SEARCH_SEARCH_H
#define CLI_SEARCH_SEARCH_H

#include "read/block.h"
#include "search/query.h"

/* Searches from piece->resume. */
void search_block(const query *search, block *piece, findings_drain *drain, void *context);

/* Whether the findings include matches, or only lines. */
bool search_keeps_matches(const options *opts, bool binary);

#endif
