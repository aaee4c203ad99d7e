/* Names the stretches between the LMS suffixes of a text of bytes; induced_sort.h explains both.
 *
 * Ordinary text has few different stretches, about one for each hundred bytes. Looking each up in a
 * hash table, and sorting only the different ones, takes a quarter of the time of inducing. */
#ifndef HF_INDEX_SORTING_HASHED_NAMES_H
#define HF_INDEX_SORTING_HASHED_NAMES_H

#include "base/bytes.h"
#include "hayfork.h"

/* Replaces each of the `count` starts by its stretch's name, and returns how many different names
 * there are. Returns 0, with the starts spoilt, if the scratch is too small for those. */
size_t hf_name_by_hashing(hf_bytes text, uint32_t *starts, size_t count, uint32_t *scratch,
                          size_t scratch_count);

#endif
