/* Whether an index is out of date. */
#ifndef HF_WALK_FIRST_CHANGE_H
#define HF_WALK_FIRST_CHANGE_H

#include "walk/indexed_tree.h"

/* Sets *path to the first path that is new, changed or gone, for the caller to free, or to null.
 * The tree must have roots. This locates it. */
bool hf_find_first_change(hf_indexed_tree *tree, unsigned threads, char **path, hf_fault *fault);

#endif
