/* Turns a text into a shard of an FM-index. These are members of its hf_shard_kind. */
#ifndef HF_INDEX_FM_FM_WRITE_H
#define HF_INDEX_FM_FM_WRITE_H

#include "index/file/shard.h"

uint64_t hf_fm_room_for(size_t size);
hf_array hf_fm_write(const hf_shard_draft *draft);
bool hf_fm_needs_more_memory(const uint8_t *text, size_t size);

#endif
