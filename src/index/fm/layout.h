/* A shard of an FM-index.
 *
 * The text is reversed before its suffixes are sorted. So a row stands for a prefix of the text,
 * its position is where that prefix ends, and its symbol in the Burrows-Wheeler transform is the
 * byte that comes next. Searching and reading then both go forwards.
 *
 * The transform is cut into blocks. Each is a wavelet tree in the shape of its own Huffman code.
 * Neighbouring rows have much the same symbols, so the codes are short without any decompressing
 * (this is "fixed block boosting", by Kärkkäinen and Puglisi). */
#ifndef HF_INDEX_FM_LAYOUT_H
#define HF_INDEX_FM_LAYOUT_H

#include "index/file/shard.h"

enum {
    HF_FM_BLOCK_ROWS = 1 << 15,
    HF_FM_GROUP_ROWS = 1 << 23, /* blocks count symbols from the start of their group */

    /* A row is sampled, and stores its position, if that is a multiple of this. */
    HF_FM_SAMPLE_STRIDE = 64,
    /* And the row of each multiple of this is stored, to read the text from. */
    HF_FM_READ_STRIDE = 256,

    /* Symbol 0 is the end of the text. Then come the separator, if there is any, and the bytes. */
    HF_FM_MOST_SYMBOLS = 258,
    HF_FM_SYMBOL_BITS = 9,
    HF_FM_NO_LEAF = (1 << HF_FM_SYMBOL_BITS) - 1,

    HF_FM_LINE_BITS = 240,
    HF_FM_SAMPLE_ZONE = 256, /* a byte tells the sampled rows of a zone apart */
    HF_FM_ZONES = HF_FM_BLOCK_ROWS / HF_FM_SAMPLE_ZONE,
};

typedef struct {
    uint32_t symbols, reserved;
    uint16_t symbol_of[256]; /* each byte, or 0 if the text lacks it */
} hf_fm_head;

/* The bits of all a block's nodes run on from line to line. The top 16 bits of a line count the
 * ones of the lines before it. They may wrap round, as no node is that long. */
typedef struct {
    uint64_t words[4];
} hf_fm_line;

typedef struct {
    uint32_t at; /* from the first block, in units of a line */
    uint16_t lines, leaves, samples;
    uint16_t only_symbol; /* if it has one leaf, and so no node */
} hf_fm_block;

/* Nodes are in preorder, and leaves are numbered from the left. A child is the bit at which it
 * starts or, if it is a leaf, its symbol. */
typedef struct {
    uint32_t ones_before, first_right_leaf, children[2];
} hf_fm_node;

static inline uint64_t hf_fm_pack_node(hf_fm_node node) {
    return (node.ones_before & 0xFFFF) | (uint64_t)node.first_right_leaf << 16 |
           (uint64_t)node.children[0] << 25 | (uint64_t)node.children[1] << 44;
}

HF_INLINE uint32_t hf_fm_first_right_leaf(uint64_t node) {
    return (uint32_t)(node >> 16) & HF_FM_NO_LEAF;
}

HF_INLINE uint32_t hf_fm_child(uint64_t node, uint32_t side) {
    return (uint32_t)(node >> (25 + 19 * side)) & ((1 << 19) - 1);
}

/* Where the parts of a shard's data start. Its head is at 0. */
typedef struct {
    size_t symbols, block_count;
    unsigned position_bits; /* of a sample, which is divided by the stride */
    uint64_t bases;         /* 32 bits for each group and symbol: the row that its first leads to */
    uint64_t directory;     /* of the blocks */
    uint64_t read_rows;     /* 32 bits each */
    uint64_t blocks;
} hf_fm_layout;

static inline hf_fm_layout hf_fm_layout_for(size_t size, size_t symbols) {
    size_t rows = size + 1; /* a range may end there, so that row has a block too */
    hf_fm_layout layout = {.symbols = symbols,
                           .block_count = rows / HF_FM_BLOCK_ROWS + 1,
                           .position_bits = hf_highest_bit(size / HF_FM_SAMPLE_STRIDE | 1) + 1,
                           .bases = sizeof(hf_fm_head)};
    layout.directory = layout.bases + (rows / HF_FM_GROUP_ROWS + 1) * symbols * sizeof(uint32_t);
    layout.read_rows = layout.directory + layout.block_count * sizeof(hf_fm_block);
    layout.blocks = hf_round_up(
        layout.read_rows + (size / HF_FM_READ_STRIDE + 1) * sizeof(uint32_t), HF_ALIGNMENT);
    return layout;
}

/* Where the parts of a block start. At 0 it has 32 bits for each symbol: its leaf, and above that
 * how often the group's earlier blocks have it. */
typedef struct {
    size_t lines, nodes;
    size_t zones;     /* 16 bits each, and for the end: the samples before it */
    size_t sampled;   /* a byte for each sample: its row within its zone */
    size_t positions; /* packed, and followed by 8 bytes of padding */
    size_t end;
} hf_fm_block_layout;

HF_INLINE hf_fm_block_layout hf_fm_block_layout_for(const hf_fm_layout *shard,
                                                    const hf_fm_block *block) {
    enum { LINE = sizeof(hf_fm_line) };
    hf_fm_block_layout layout = {.lines =
                                     (shard->symbols * sizeof(uint32_t) + LINE - 1) / LINE * LINE};
    layout.nodes = layout.lines + (size_t)block->lines * LINE;
    layout.zones = layout.nodes + (block->leaves - (size_t)1) * sizeof(uint64_t);
    layout.sampled = layout.zones + (HF_FM_ZONES + 1) * sizeof(uint16_t);
    layout.positions = layout.sampled + block->samples;
    layout.end =
        (layout.positions + block->samples * shard->position_bits / 8 + 8 + LINE) / LINE * LINE;
    return layout;
}

#endif
