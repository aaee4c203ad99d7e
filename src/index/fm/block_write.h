/* Encodes one block of the Burrows-Wheeler transform. */
#ifndef HF_INDEX_FM_BLOCK_WRITE_H
#define HF_INDEX_FM_BLOCK_WRITE_H

#include "index/fm/layout.h"

typedef struct {
    size_t rows;
    uint32_t positions[HF_FM_BLOCK_ROWS];
    uint16_t symbols[HF_FM_BLOCK_ROWS]; /* which encoding reorders */
    uint16_t scratch[HF_FM_BLOCK_ROWS];
    uint32_t seen[HF_FM_MOST_SYMBOLS]; /* in the group's earlier blocks; encoding adds to it */
} hf_fm_block_draft;

/* No block takes more bytes than this, besides 5 for each sample. */
enum { HF_FM_LARGEST_BLOCK = 48 << 10 };

/* Fills in the record, but for its `at`. Returns the block's size. */
size_t hf_fm_write_block(const hf_fm_layout *layout, hf_fm_block_draft *draft, hf_fm_block *record,
                         uint8_t *out);

#endif
