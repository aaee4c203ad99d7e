/* The first step of a look-up: down a shard's tree of keys, and then through one key's codes. */
#ifndef HF_INDEX_SUFFIX_KEY_SEARCH_H
#define HF_INDEX_SUFFIX_KEY_SEARCH_H

#include "index/suffix/suffix_shard.h"

/* A row that is sought is one of these two, or lies between them. */
typedef struct {
    uint32_t low, high;
} hf_row_range;

/* Where a pattern's first row lies, and the row after its last. If they `are_apart`, the pattern is
 * known to occur between the two ranges. If not, both lie from `first.low` to `end.high`. */
typedef struct {
    hf_row_range first, end;
    bool are_apart;
} hf_row_ranges;

/* Returns false for damage. */
bool hf_narrow_by_keys(const hf_lookup *lookups, size_t count, hf_row_ranges *ranges);

#endif
