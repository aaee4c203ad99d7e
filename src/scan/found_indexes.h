/* Has each directory among the inputs guided by the nearest HF_INDEX_NAME in or above it. The user
 * has not asked for that index, so nothing that is wrong with it may change the results. */
#ifndef HF_SCAN_FOUND_INDEXES_H
#define HF_SCAN_FOUND_INDEXES_H

#include "scan/indexed_search.h"

/* It starts zeroed, except for the request. */
typedef struct {
    const hf_request *request;
    /* All stay open, as files that wait to be read point into their guides. */
    struct hf_found_index *newest;
    struct hf_found_index *current; /* of the input at hand, or null */
} hf_found_indexes;

void hf_found_indexes_steer(hf_found_indexes *found, hf_walk_rules *walk);

/* With `warns`, the request's sink is told of each index that could not be used. */
void hf_found_indexes_end(hf_found_indexes *found, bool warns);

#endif
