/* An open shard of an FM-index, and the way down one of its wavelet trees. */
#ifndef HF_INDEX_FM_FM_TABLES_H
#define HF_INDEX_FM_FM_TABLES_H

#include "index/fm/layout.h"

typedef struct {
    hf_fm_layout layout;
    const hf_fm_head *head;
    const uint32_t *bases;
    const hf_fm_block *directory; /* an entry is checked with its block */
    const uint8_t *blocks;
    uint8_t byte_of[HF_FM_MOST_SYMBOLS];
    bool has_bit_instructions;
    _Atomic uint8_t is_checked[]; /* for each block */
} hf_fm_tables;

hf_status hf_fm_open(hf_shard *shard, hf_memory *memory);
bool hf_fm_check_block(const hf_shard *shard, size_t number);

/* Counting bits is most of the work. So each loop is compiled a second time, with this. */
#if defined(__x86_64__) || defined(__i386__)
#define HF_WITH_BIT_INSTRUCTIONS __attribute__((target("popcnt,bmi,bmi2"), flatten))
#else
#define HF_WITH_BIT_INSTRUCTIONS
#endif

/* So many searches or walks take turns. Each turn has one of these outcomes. */
enum { HF_FM_AT_ONCE = 16 };
typedef enum { HF_FM_ENDED, HF_FM_GOES_ON, HF_FM_DAMAGED } hf_fm_outcome;

/* A node of a block's tree, or a leaf. A block's numbers may be wrong even though its checksums are
 * right, so none of them can lead outside it. */
typedef struct {
    const uint32_t *entries, *bases; /* for each symbol */
    const hf_fm_line *lines;
    const uint64_t *node;
    uint32_t last_line;
    uint32_t first_leaf, end_leaf; /* below it */
    uint32_t start;                /* of its bits; for a leaf, its symbol */
} hf_fm_cursor;

/* Goes to the root of the row's block. Returns the block's record, or null for damage. */
HF_INLINE const hf_fm_block *hf_fm_enter(hf_fm_cursor *cursor, const hf_shard *shard, size_t row) {
    const hf_fm_tables *tables = shard->tables;
    size_t number = row / HF_FM_BLOCK_ROWS;
    if (HF_UNLIKELY(row > shard->rows) ||
        (HF_UNLIKELY(!atomic_load_explicit(&tables->is_checked[number], memory_order_relaxed)) &&
         !hf_fm_check_block(shard, number)))
        return NULL;
    const hf_fm_block *block = &tables->directory[number];
    const uint8_t *bytes = tables->blocks + (size_t)block->at * sizeof(hf_fm_line);
    hf_fm_block_layout parts = hf_fm_block_layout_for(&tables->layout, block);
    *cursor =
        (hf_fm_cursor){.entries = (const void *)bytes,
                       .bases = tables->bases + row / HF_FM_GROUP_ROWS * tables->layout.symbols,
                       .lines = (const void *)(bytes + parts.lines),
                       .node = (const void *)(bytes + parts.nodes),
                       .last_line = block->lines - 1U,
                       .end_leaf = block->leaves,
                       .start = block->only_symbol};
    return block;
}

HF_INLINE bool hf_fm_is_at_leaf(const hf_fm_cursor *cursor) {
    return cursor->end_leaf - cursor->first_leaf == 1;
}

/* A place is the number of a bit within the node, and at a leaf that of a row among the block's
 * with that symbol. */
HF_INLINE const hf_fm_line *hf_fm_line_at(const hf_fm_cursor *cursor, uint32_t place) {
    uint32_t line = (cursor->start + place) / HF_FM_LINE_BITS;
    return &cursor->lines[line < cursor->last_line ? line : cursor->last_line];
}

HF_INLINE void hf_fm_ask_for(const hf_fm_cursor *cursor, uint32_t place) {
    hf_prefetch(hf_fm_line_at(cursor, place));
    hf_prefetch(cursor->node);
}

/* Returns how many ones the node has before the place, and sets *bit to the one there. */
HF_INLINE uint32_t hf_fm_ones_before(const hf_fm_cursor *cursor, uint32_t place, uint32_t *bit) {
    const uint64_t *words = hf_fm_line_at(cursor, place)->words;
    uint32_t offset = (cursor->start + place) % HF_FM_LINE_BITS;
    /* The product's byte n holds the ones of the first n words. */
    uint32_t sums = ((uint32_t)__builtin_popcountll(words[0]) << 8 |
                     (uint32_t)__builtin_popcountll(words[1]) << 16 |
                     (uint32_t)__builtin_popcountll(words[2]) << 24) *
                    0x010101;
    uint64_t word = words[offset / 64];
    *bit = word >> offset % 64 & 1;
    return (uint16_t)((words[3] >> 48) + (sums >> offset / 64 * 8 & 0xFF) +
                      (uint32_t)__builtin_popcountll(word & ((UINT64_C(1) << offset % 64) - 1)) -
                      *cursor->node);
}

/* To the left child for a side of 0. Returns false for damage. */
HF_INLINE bool hf_fm_descend(hf_fm_cursor *cursor, uint32_t side) {
    uint64_t node = *cursor->node;
    uint32_t split = hf_fm_first_right_leaf(node), left_leaves = split - cursor->first_leaf;
    if (HF_UNLIKELY(left_leaves - 1 >= cursor->end_leaf - cursor->first_leaf - 1))
        return false;
    cursor->node += hf_select(side, left_leaves, 1);
    cursor->start = hf_fm_child(node, side);
    cursor->first_leaf = hf_select(side, split, cursor->first_leaf);
    cursor->end_leaf = hf_select(side, cursor->end_leaf, split);
    return true;
}

/* The row that a leaf's place leads to: that of the prefix which is longer by this symbol. */
HF_INLINE uint32_t hf_fm_next_row(const hf_fm_cursor *cursor, size_t symbol, uint32_t place) {
    return cursor->bases[symbol] + (cursor->entries[symbol] >> HF_FM_SYMBOL_BITS) + place;
}

#endif
