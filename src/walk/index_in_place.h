/* Updating a corpus index in its own file, so that a small change does not cost a copy of it all.
 */
#ifndef HF_WALK_INDEX_IN_PLACE_H
#define HF_WALK_INDEX_IN_PLACE_H

#include "walk/indexed_tree.h"

/* Opens the file for writing, and waits until no other update has it. Closing it ends the lock.
 * Returns -1 if it cannot be written or locked, or if it has another name, whose owner would not
 * expect it to change. An update must then write a new file. */
int hf_lock_index(const char *path);

bool hf_can_grow_in_place(const hf_index *index);

/* Copies what the index still uses into a new file, if a third of it is no longer used. */
bool hf_drop_unused_bytes(const char *path, hf_index_options options, hf_fault *fault);

#endif
