/* The first step of a look-up: down a shard's tree of keys. */
#ifndef HF_INDEX_SUFFIX_KEY_SEARCH_H
#define HF_INDEX_SUFFIX_KEY_SEARCH_H

#include "index/suffix/suffix_shard.h"

/* How many keys are below all that the pattern's suffixes can have, and how many are not above. */
typedef struct {
    uint32_t below, not_above;
} hf_key_ranks;

/* Returns false for damage. */
bool hf_rank_among_keys(const hf_lookup *lookups, size_t count, hf_key_ranks *ranks);

#endif
