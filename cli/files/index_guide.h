/* Steers the ordinary walk to the files that an index cannot rule out. The walk still lists the
 * real folders on the way, so its filters, order and messages are those of a search without an
 * index. */
#ifndef CLI_FILES_INDEX_GUIDE_H
#define CLI_FILES_INDEX_GUIDE_H

#include "files/indexed_tree.h"
#include "files/walk.h"

/* Starts zeroed, but for the first fields. */
typedef struct {
    const indexed_tree *tree;
    bool visits_all;    /* files that are ruled out are listed too, with nothing to read */
    bool skips_unknown; /* what the index lacks */
    bool allows_spans;

    uint8_t *changed;
    hf_span *spans;
    size_t span_count, span_capacity;
    size_t *wanted; /* the sources that have changed or have spans, in order */
    size_t wanted_count;
} index_guide;

/* Without a query, only what has changed is wanted. `threads` look for changes; 0 for not at all.
 */
void index_guide_prepare(index_guide *guide, const hf_index_query *query, unsigned threads);
void index_guide_free(index_guide *guide);

/* A walk_guide. */
bool index_guide_wants(void *guide, walk_entry *entry, bool is_folder);

#endif
