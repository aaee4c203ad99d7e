/* An index names its files from the paths that it was built with. A search may come to the same
 * files by any other path, so this finds their names from their real paths. */
#ifndef HF_WALK_INDEX_ROOTS_H
#define HF_WALK_INDEX_ROOTS_H

#include "walk/indexed_tree.h"

typedef struct {
    char *real_path;
    const char *name; /* in the index */
} hf_real_root;

/* It starts zeroed. */
typedef struct {
    hf_real_root *items; /* in the order of their real paths */
    size_t count, capacity;
} hf_real_roots;

/* Roots that are gone are left out. If the index has moved, its tree may have moved or been copied
 * with it, so roots are looked for there too. The list is to be freed even if this fails. */
bool hf_find_real_roots(hf_real_roots *roots, const hf_indexed_tree *tree, hf_fault *fault);
void hf_real_roots_free(hf_real_roots *roots);

/* Sets *name, for the caller to free, or to null if no root is or holds the path. */
bool hf_name_in_index(const hf_real_roots *roots, const char *real_path, char **name,
                      hf_fault *fault);

#endif
