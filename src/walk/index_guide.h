/* Steers the ordinary walk to the files that an index cannot rule out. The walk still opens the
 * real folders on the way, so its filters, order and notices are those of a search without an
 * index. Whatever the index does not know is walked as usual. */
#ifndef HF_WALK_INDEX_GUIDE_H
#define HF_WALK_INDEX_GUIDE_H

#include "walk/index_roots.h"
#include "walk/stamps.h"

typedef struct {
    const hf_monitor *monitor; /* may be null */
    unsigned threads;          /* that look for changes; with 0, nothing does */
    bool walks_roots;          /* the inputs are the recipe's own, and start from the tree's base */
    bool visits_all;           /* files that are ruled out are listed too, with nothing to read */
    bool visits_one;           /* at least the first of them is */
    bool skips_new;            /* what has been added to an indexed folder is left out */
    bool visits_left_out;      /* but what the recipe left out of the index is not */
    bool allows_spans;         /* a file may be read in part, */
    bool needs_plain;          /* but only if it is known to have no NUL */
} hf_guide_rules;

/* It starts zeroed, except for the first two fields. */
typedef struct {
    const hf_indexed_tree *tree;
    hf_guide_rules rules;

    /* A byte for each source. A file is wanted if it has spans or has changed, and a folder if it
     * may have entries that the index lacks. */
    uint8_t *is_wanted;
    hf_span *spans;
    size_t span_count, span_capacity;
    hf_real_roots roots;

    char *named_real_path;            /* of the input at hand, if it has one and that is needed */
    struct hf_guided_folder *folders; /* those that the walk is in */
    size_t depth, folder_capacity;
} hf_index_guide;

/* Without a query, only what has changed is wanted. The guide is to be freed even if this fails. */
bool hf_index_guide_prepare(hf_index_guide *guide, const hf_index_query *query, hf_fault *fault);
void hf_index_guide_free(hf_index_guide *guide);

/* An hf_walk_guide, and an hf_walk_lister. */
bool hf_index_guide_wants(void *guide, hf_walk_entry *entry, bool is_folder, hf_fault *fault);
bool hf_index_guide_lists(void *guide, hf_folder_listing *listing, int fd, uint64_t watched);

#endif
