/* Where the files of an index are now. The index may have been moved or copied, with them or alone.
 */
#ifndef HF_WALK_TREE_LOCATION_H
#define HF_WALK_TREE_LOCATION_H

#include <limits.h>

#include "walk/indexed_tree.h"

/* An index that went from /a/b/c/i to /x/c/i suggests that /a/b has become /x. */
typedef struct {
    bool has_place, has_moved; /* an index that comes through a pipe has no place */
    hf_bytes from;
    char to[PATH_MAX];
} hf_move;

void hf_find_move(hf_move *move, const hf_indexed_tree *tree);

/* These take an absolute path. The second gives a new string, or null if memory ran out. */
bool hf_was_moved(const hf_move *move, const char *path);
char *hf_after_move(const hf_move *move, const char *path);

/* Sets the tree's `base`. */
bool hf_indexed_tree_locate(hf_indexed_tree *tree, hf_fault *fault);

#endif
