/* Follows the text of an FM-index from row to row. These are members of its hf_shard_kind. */
#ifndef HF_INDEX_FM_FM_WALK_H
#define HF_INDEX_FM_FM_WALK_H

#include "index/file/shard.h"

bool hf_fm_positions_of(const hf_shard *shard, size_t first_row, size_t count, uint32_t *positions);
bool hf_fm_rows_of(const hf_shard *shard, size_t first_position, size_t count, uint32_t *rows);
bool hf_fm_read(const hf_shard *shard, size_t start, size_t size, uint8_t *bytes);

#endif
