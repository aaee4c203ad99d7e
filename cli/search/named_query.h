/* Compiles patterns that have notes: signatures, wide text and motifs. All exit on an error. */
#ifndef CLI_SEARCH_NAMED_QUERY_H
#define CLI_SEARCH_NAMED_QUERY_H

#include "search/query.h"

/* From the query's list, to which it may add spellings. */
void compile_named(query *search, hf_options settings);

/* The motifs as they match proteins, or null if they cannot. Compiled when first asked for. */
const hf_matcher *protein_matcher(const query *search);
void free_protein_matcher(query *search);

#endif
