/* Finds the rows of patterns in shards of an FM-index: a member of its hf_shard_kind. */
#ifndef HF_INDEX_FM_FM_SEARCH_H
#define HF_INDEX_FM_FM_SEARCH_H

#include "index/file/shard.h"

bool hf_fm_look_up(hf_lookup *lookups, size_t count);

#endif
