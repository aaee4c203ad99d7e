/* Works out where the bytes of decoded text came from, only for the lines that need to know.
 *
 * That is possible if the text itself tells how many bytes each character had, as it does for
 * single bytes, UTF-16 and UTF-32. It saves writing eight bytes of origin for each byte searched.
 */
#ifndef HF_SCAN_ORIGINS_H
#define HF_SCAN_ORIGINS_H

#include "scan/block.h"

/* Makes the origins of a block that has just been begun lazy, if the encoding allows. Its anchor is
 * set, and is the origin of its first byte. */
void hf_defer_origins(hf_block *block, const hf_encoding *encoding);

void hf_work_out_origins(hf_block *block, size_t start, size_t end);

/* Makes sure that origins[start, end) are set, as far as the block has them. A character starts at
 * text[start]. */
static inline void hf_need_origins(hf_block *block, size_t start, size_t end) {
    if (block->origins && block->lazy_origins.unit_size)
        hf_work_out_origins(block, start, end);
}

#endif
