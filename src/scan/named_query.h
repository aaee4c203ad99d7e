/* Compiles the patterns that have notes: signatures, wide text and motifs. */
#ifndef HF_SCAN_NAMED_QUERY_H
#define HF_SCAN_NAMED_QUERY_H

#include "scan/query.h"

/* Compiles the query's list, to which it may add spellings. */
bool hf_compile_named(hf_query *query, hf_options matching, const hf_query_options *options,
                      hf_fault *fault);

/* Gives the query a matcher for the `count` spellings that its `compiled` lists. `motif_rules` is 0
 * unless they are motifs. */
bool hf_compile_listed(hf_query *query, size_t count, uint32_t motif_rules, hf_fault *fault);

/* Motifs match proteins by other rules than DNA. Most files have no proteins, so that matcher is
 * compiled only when a search first asks for it. It is null if the motifs can match no protein. */
bool hf_prepare_proteins(hf_query *query, hf_fault *fault);
hf_status hf_protein_matcher(const hf_query *query, const hf_matcher **out);
void hf_free_proteins(hf_query *query);

/* The matcher for records that look like proteins, or do not. It notes proteins in *holds. */
hf_status hf_matcher_for_records(const hf_query *query, bool are_proteins, unsigned *holds,
                                 const hf_matcher **out);

#endif
