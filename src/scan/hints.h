/* Notices text that is not written as the patterns are, where a miss would otherwise be silent. */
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
    HF_HOLDS_SEEN_PATTERN = 64, /* perhaps: those were no longer looked for */
    HF_HOLDS_NUL = 128,         /* looked for only in files that are to be rewritten */
    /* Each of these is eight bits, one for a family of scripts: letters that may have an accent
     * built in, and accents that stand after their letter. */
    HF_HOLDS_COMPOSED = 0xFF << 8,
    HF_HOLDS_DECOMPOSED = 0xFF << 16,
};

/* Looks at the first few hundred characters beyond ASCII in text[from, to), which tell enough. The
 * last of them may go on up to `size`. */
unsigned hf_sample_text(const uint8_t *text, size_t from, size_t to, size_t size);

/* The same for a block. Further into a file, only the block's start is looked at. */
unsigned hf_sample_block(const hf_block *block);

/* What to tell the user about a file, given what the patterns and its text hold. Null if nothing.
 */
const hf_notice *hf_encoding_hint(unsigned patterns, unsigned text);

#endif
