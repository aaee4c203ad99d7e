/* Building a trigram index. Each feed has a workspace, which gathers units into a segment. */
#ifndef HF_INDEX_TRIGRAM_TRIGRAM_BUILD_H
#define HF_INDEX_TRIGRAM_TRIGRAM_BUILD_H

#include "index/file/method.h"
#include "index/trigram/segment.h"
#include "index/trigram/trigrams.h"

typedef struct {
    uint64_t end, lines;
    uint32_t segment, unit;
} hf_piece_draft;

typedef struct hf_workspace {
    hf_index_feed feed; /* first, so that a feed is its workspace */
    struct hf_workspace *next_idle;
    hf_memory memory;
    hf_unit_lists lists;
    uint32_t segment; /* that the units will be in */
    uint64_t text_bytes;

    /* The source being read. */
    hf_trigram_collector collector;
    uint64_t piece_start, position, lines;
    hf_piece_draft *pieces;
    size_t piece_count, piece_room;
} hf_workspace;

typedef struct {
    size_t most_pairs; /* in a segment */
    hf_workspace *idle;
    hf_segment_record *segments;
    hf_piece_draft *pieces; /* a source's lie together */
    size_t segment_count, segment_room, piece_count, piece_room;
    uint32_t *kept_as; /* for each piece of the old index, one more than its draft's index, or 0 */
} hf_trigram_state;

/* Null on failure. */
hf_workspace *hf_take_workspace(hf_index_builder *builder);
void hf_return_workspace(hf_workspace *space);

/* Where the next unit's trigrams go. There is room for HF_TRIGRAM_ROOM. */
static inline uint32_t *hf_next_list(const hf_workspace *space) {
    const hf_unit_lists *lists = &space->lists;
    return lists->trigrams + (lists->units ? lists->ends[lists->units - 1] : 0);
}

/* Takes the trigrams there as a unit, and notes in the piece which that is. */
void hf_add_unit(hf_workspace *space, size_t trigrams, uint64_t bytes, hf_piece_draft *piece);

/* Returns the new segment's number. */
uint32_t hf_add_segment(hf_index_builder *builder, hf_segment_record record);

void hf_keep_pieces(hf_index_builder *builder, size_t old_number, hf_source_record *record);

/* Gives each kept piece its unit. */
void hf_carry_segments_over(hf_index_builder *builder);

#endif
