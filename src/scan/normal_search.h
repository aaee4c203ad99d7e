/* Searches text as if it were in Unicode's composed form, NFC, as the query's patterns are.
 *
 * Nearly all text is so already, and is searched where it lies. A stretch that is not is copied in
 * that form, and the offsets of its matches are mapped back. */
#ifndef HF_SCAN_NORMAL_SEARCH_H
#define HF_SCAN_NORMAL_SEARCH_H

#include "scan/query.h"

/* How much text a search may have to see before a match's start, and after it. */
size_t hf_normal_lookbehind(const hf_query *query);
size_t hf_normal_reach(const hf_query *query);

/* As hf_scan_range, with a matcher of the query's. It normalizes the text if the query says so. A
 * match that begins or ends inside a character that was spelt anew takes in all of that. */
hf_status hf_query_scan(const hf_query *query, const hf_matcher *matcher, const uint8_t *text,
                        size_t n, size_t from, size_t to, hf_callback callback, void *context);

#endif
