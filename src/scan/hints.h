/* Notices text whose encoding is not the patterns', where a miss would otherwise be silent. */
#ifndef HF_SCAN_HINTS_H
#define HF_SCAN_HINTS_H

#include "scan/block.h"

/* Bits for what some text, or some patterns, hold. */
enum {
    HF_HOLDS_ASCII = 1, /* a pattern with nothing else */
    HF_HOLDS_UTF8 = 2,  /* a valid character beyond ASCII */
    HF_HOLDS_OTHER = 4, /* bytes that are not UTF-8 */
    HF_HOLDS_UTF16 = 8, /* what looks like it, with no byte-order mark */
    HF_HOLDS_MATCH = 16,
    HF_HOLDS_PROTEIN = 32,
};

/* Looks at the block's first few hundred characters beyond ASCII, which tell enough. */
unsigned hf_sample_encoding(const hf_block *block);

/* What to tell the user about a file, given what the patterns and its text hold. Null if nothing.
 */
const hf_notice *hf_encoding_hint(unsigned patterns, unsigned text);

#endif
