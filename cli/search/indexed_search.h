/* --index: makes the search a walk of the indexed paths, guided where the index can help. */
#ifndef CLI_SEARCH_INDEXED_SEARCH_H
#define CLI_SEARCH_INDEXED_SEARCH_H

#include "files/index_guide.h"
#include "search/query.h"

typedef struct {
    indexed_tree tree;
    index_guide guide;
} indexed_search;

/* Changes the rules of the walk, and perhaps the working directory. Exits on an error. */
void indexed_search_begin(indexed_search *indexed, const query *search, walk_rules *walk);
void indexed_search_end(indexed_search *indexed);

#endif
