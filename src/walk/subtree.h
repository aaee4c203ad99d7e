/* In an index of files, all that a folder holds comes straight after it. */
#ifndef HF_WALK_SUBTREE_H
#define HF_WALK_SUBTREE_H

#include "walk/indexed_tree.h"

/* The sources of a file, or of a folder and all that it holds. */
typedef struct {
    size_t first, end;
    size_t name_size; /* of the first, with which all their names start */
} hf_subtree;

static inline bool hf_is_empty(hf_subtree subtree) {
    return subtree.first == subtree.end;
}

static inline hf_subtree hf_whole_tree(const hf_indexed_tree *tree) {
    return (hf_subtree){0, (size_t)hf_index_about(tree->index)->sources, 0};
}

/* As hf_index_source, but the name starts from the subtree's. */
hf_status hf_source_within(const hf_index *index, hf_subtree subtree, size_t number,
                           hf_source *source);

/* The name starts from the outer subtree's. If the index lacks it, *found is empty. */
bool hf_find_subtree(const hf_indexed_tree *tree, hf_subtree outer, const char *name,
                     bool is_folder, hf_subtree *found, hf_fault *fault);

#endif
