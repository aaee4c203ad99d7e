/* Finds the suffixes of one shard that start with a pattern. */
#ifndef HF_INDEX_SHARD_H
#define HF_INDEX_SHARD_H

#include "index/file/open_index.h"

/* Null if it is damaged. Its text, suffixes and keys lie within the index. */
const hf_shard_record *hf_shard(const hf_index *index, uint64_t number);

/* Sets the ranks [*first, *end). Returns false for damage. */
bool hf_shard_range(const hf_index *index, const hf_shard_record *shard, const uint8_t *pattern,
                    size_t m, size_t *first, size_t *end);

#endif
