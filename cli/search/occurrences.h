/* Searches one block for every occurrence, with no thought of lines. */
#ifndef CLI_SEARCH_OCCURRENCES_H
#define CLI_SEARCH_OCCURRENCES_H

#include "read/block.h"
#include "search/query.h"

void find_occurrences(const query *search, block *piece, findings_drain *drain, void *context);

#endif
