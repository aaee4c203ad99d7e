#include "walk/subtree.h"

hf_status hf_source_within(const hf_index *index, hf_subtree subtree, size_t number,
                           hf_source *source) {
    hf_status status = hf_index_source(index, number, source);
    if (status != HF_OK)
        return status;
    if (strnlen(source->name, subtree.name_size) < subtree.name_size)
        return HF_ERROR_DAMAGED;
    source->name += subtree.name_size;
    return HF_OK;
}

/* The start of some names: a stem and one more byte, which is NUL for a file. */
typedef struct {
    const char *stem;
    size_t size;
    uint8_t last;
} name_start;

/* Moves the range's first source up to the first whose name is not below that start. Sets
 * *is_equal to whether that name is the start and no more. */
static hf_status skip_below(const hf_index *index, hf_subtree *range, name_start start,
                            bool *is_equal) {
    *is_equal = false;
    for (size_t high = range->end; range->first < high;) {
        size_t middle = range->first + (high - range->first) / 2;
        hf_source source;
        hf_status status = hf_source_within(index, *range, middle, &source);
        if (status != HF_OK)
            return status;
        int order = strncmp(source.name, start.stem, start.size);
        order = order ? order : (uint8_t)source.name[start.size] - start.last;
        if (order < 0) {
            range->first = middle + 1;
        } else {
            high = middle;
            *is_equal = order == 0 && (!start.last || !source.name[start.size + 1]);
        }
    }
    return HF_OK;
}

bool hf_find_subtree(const hf_indexed_tree *tree, hf_subtree outer, const char *name,
                     bool is_folder, hf_subtree *found, hf_fault *fault) {
    name_start start = {name, strlen(name), is_folder ? '/' : '\0'};
    start.size -= is_folder && start.size > 0 && name[start.size - 1] == '/';
    bool is_known;
    hf_status status = skip_below(tree->index, &outer, start, &is_known);
    *found =
        (hf_subtree){outer.first, outer.first + is_known, outer.name_size + start.size + is_folder};
    if (status == HF_OK && is_known && is_folder) {
        start.last++;
        outer.first++;
        status = skip_below(tree->index, &outer, start, &is_known);
        found->end = outer.first;
    }
    return hf_indexed_tree_check(tree, status, fault);
}
