/* Steers the ordinary walk to the files that an index cannot rule out. The walk still lists the
 * real folders on the way, so its filters, order and notices are those of a search without an
 * index. */
#ifndef HF_WALK_INDEX_GUIDE_H
#define HF_WALK_INDEX_GUIDE_H

#include "walk/indexed_tree.h"

/* It starts zeroed, except for the first five fields. */
typedef struct {
    const hf_indexed_tree *tree;
    const hf_monitor *monitor; /* may be null */
    bool visits_all;           /* files that are ruled out are listed too, with nothing to read */
    bool skips_unknown;        /* files and folders that the index lacks are left out */
    bool allows_spans;         /* a file may be read in part */

    uint8_t *changed; /* a byte for each source */
    hf_span *spans;
    size_t span_count, span_capacity;
    size_t *wanted; /* the sources that have changed or have spans, in order */
    size_t wanted_count;
} hf_index_guide;

/* Without a query, only what has changed is wanted. `threads` look for changes; with 0, nothing
 * does. The guide is to be freed even if this fails. */
bool hf_index_guide_prepare(hf_index_guide *guide, const hf_index_query *query, unsigned threads,
                            hf_fault *fault);
void hf_index_guide_free(hf_index_guide *guide);

/* An hf_walk_guide. */
bool hf_index_guide_wants(void *guide, hf_walk_entry *entry, bool is_folder, hf_fault *fault);

#endif
