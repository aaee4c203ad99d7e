/* What there is to index: every file and folder under the roots, once, in the index's order. */
#ifndef HF_WALK_TREE_LISTING_H
#define HF_WALK_TREE_LISTING_H

#include <sys/stat.h>

#include "walk/indexed_tree.h"

typedef struct {
    char *name;
    uint64_t stamp, size;
    bool is_folder;
    size_t outer;    /* for a folder: the listing's `last_folder` when it was entered */
    bool is_named;   /* it is a root, and was not also found in a folder */
    int error;       /* an errno value */
    bool is_partial; /* a folder, of whose entries some were left out */
    bool is_known;   /* the old index has it, */
    bool is_kept;    /* and as it is now */
    size_t old_number;
} hf_listed_source;

typedef struct {
    hf_listed_source *items;
    size_t count, capacity;
    int base;
    size_t last_folder; /* the one that the walk is in, or one inside that; counted from 1 */
    char *git_problem;  /* why git could not be asked, or null */
} hf_tree_listing;

/* Leaves out the file `index`. The listing is to be freed even if this fails. */
bool hf_list_tree(hf_tree_listing *listing, const hf_index_recipe *recipe, hf_base_folder base,
                  const struct stat *index, hf_fault *fault);
void hf_tree_listing_free(hf_tree_listing *listing);

#endif
