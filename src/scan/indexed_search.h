/* Has a trigram index guide a search, where it can help. */
#ifndef HF_SCAN_INDEXED_SEARCH_H
#define HF_SCAN_INDEXED_SEARCH_H

#include "scan/request.h"
#include "walk/index_guide.h"

/* It starts zeroed. */
typedef struct {
    hf_indexed_tree tree;
    hf_index_guide guide;
    bool is_guided;
    hf_walk_options options;
} hf_indexed_search;

/* Whether an index could rule anything out for this request. */
bool hf_index_can_help(const hf_request *request);

/* The path must outlast the search, which is to be ended even if this fails. */
bool hf_indexed_search_open(hf_indexed_search *indexed, const hf_request *request, const char *path,
                            hf_fault *fault);

/* Changes the rules of the request's walk. If that has no inputs, it gets the indexed paths. */
void hf_indexed_search_steer(hf_indexed_search *indexed, hf_walk_rules *walk);

void hf_indexed_search_end(hf_indexed_search *indexed);

#endif
