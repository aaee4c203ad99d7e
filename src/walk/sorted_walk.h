/* Hands out the entries of a walk in another order than that in which it finds them. All are listed
 * first. */
#ifndef HF_WALK_SORTED_WALK_H
#define HF_WALK_SORTED_WALK_H

#include "walk/walk.h"

/* As hf_walk_next, in the order that the walker's options ask for. */
bool hf_sorted_walk_next(hf_walker *walker, hf_walk_entry *entry);

void hf_sorted_walk_free(hf_walker *walker);

#endif
