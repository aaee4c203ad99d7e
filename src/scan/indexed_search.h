/* Makes a search a walk of the paths that an index covers, guided where the index can help. */
#ifndef HF_SCAN_INDEXED_SEARCH_H
#define HF_SCAN_INDEXED_SEARCH_H

#include "scan/request.h"
#include "walk/index_guide.h"

/* It starts zeroed. */
typedef struct {
    hf_indexed_tree tree;
    hf_index_guide guide;
    hf_walk_options options;
} hf_indexed_search;

/* Changes the rules of the walk. The search is to be ended even if this fails. */
bool hf_indexed_search_begin(hf_indexed_search *indexed, const hf_request *request,
                             hf_walk_rules *walk, hf_fault *fault);
void hf_indexed_search_end(hf_indexed_search *indexed);

#endif
