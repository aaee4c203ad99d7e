/* What there is to index: every file and folder under the roots, once, in the index's order. */
#ifndef CLI_INDEX_LISTING_H
#define CLI_INDEX_LISTING_H

#include <sys/stat.h>

#include "files/indexed_tree.h"

typedef struct {
    char *name;
    uint64_t stamp, size;
    bool is_folder;
    bool is_named;     /* and not also found in a folder */
    int error;         /* an errno value */
    bool is_kept;      /* the old index has it as it is, */
    size_t old_number; /* under this number */
} listed_source;

typedef struct {
    listed_source *items;
    size_t count, capacity;
} listing;

/* Leaves out the file `own`, which is the index. */
listing list_sources(const index_recipe *recipe, const struct stat *own);
void listing_free(listing *list);

#endif
