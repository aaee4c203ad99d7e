/* Builds an index of files, or brings one up to date. An update is a build that takes the unchanged
 * files from the old index. */
#ifndef HF_WALK_TREE_INDEXING_H
#define HF_WALK_TREE_INDEXING_H

#include "walk/indexed_tree.h"

typedef struct {
    const char *path;            /* of the index */
    unsigned threads;            /* at least 1 */
    uint64_t memory, piece_size; /* as in hf_index_options */
    hf_monitor monitor;
    hf_listener listener; /* any thread may tell it of a file that cannot be read, or opened */

    /* The results. */
    hf_index_kind kind;
    size_t files_read, files_failed;
} hf_indexing;

/* The recipe needs only its switches, roots and globs. */
bool hf_build_tree_index(hf_indexing *indexing, hf_index_kind kind, const hf_index_recipe *recipe,
                         hf_fault *fault);

/* It maps the old index. */
bool hf_update_tree_index(hf_indexing *indexing, hf_fault *fault);

#endif
