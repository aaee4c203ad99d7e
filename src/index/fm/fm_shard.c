#include "index/fm/fm_search.h"
#include "index/fm/fm_tables.h"
#include "index/fm/fm_walk.h"
#include "index/fm/fm_write.h"

/* An occurrence in a range ends after the range's start, and at its end at the latest. */
static bool mark_rows(const hf_shard *shard, const hf_text_range *ranges, size_t count,
                      uint64_t *bits) {
    uint32_t rows[1 << 13];
    for (const hf_text_range *range = ranges; range < ranges + count; range++)
        for (size_t done = range->start, size; done < range->end; done += size) {
            size = hf_min(range->end - done, HF_COUNT_OF(rows));
            if (!hf_fm_rows_of(shard, done + 1, size, rows))
                return false;
            for (size_t i = 0; i < size; i++)
                hf_set_bit(bits, rows[i]);
        }
    return true;
}

const hf_shard_kind hf_fm_shards = {.gives_ends = true,
                                    .least_worthwhile = 12 << 20,
                                    .room_for = hf_fm_room_for,
                                    .write = hf_fm_write,
                                    .needs_more_memory = hf_fm_needs_more_memory,
                                    .open = hf_fm_open,
                                    .look_up = hf_fm_look_up,
                                    .positions_of = hf_fm_positions_of,
                                    .read = hf_fm_read,
                                    .mark_rows = mark_rows,
                                    .rows_of = hf_fm_rows_of,
                                    .position_cost = HF_FM_SAMPLE_STRIDE / 2};
