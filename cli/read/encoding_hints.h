/* Notices text whose encoding is not the patterns', where a miss would otherwise be silent. */
#ifndef CLI_READ_ENCODING_HINTS_H
#define CLI_READ_ENCODING_HINTS_H

#include "read/block.h"

/* Bits for what some text holds. */
enum {
    HOLDS_ASCII = 1, /* a pattern with nothing else */
    HOLDS_UTF8 = 2,  /* a valid character beyond ASCII */
    HOLDS_OTHER = 4, /* bytes that are not UTF-8 */
    HOLDS_UTF16 = 8, /* what looks like it, with no mark */
    HOLDS_MATCH = 16,
    HOLDS_PROTEIN = 32,
};

/* Looks at the block's first few hundred characters beyond ASCII, which tell enough. */
unsigned sample_encoding(const block *piece);

bool looks_like_utf16(const uint8_t *head, size_t n);

/* What to tell the user about a searched file, or null. */
const char *encoding_hint(unsigned patterns, unsigned text);

#endif
