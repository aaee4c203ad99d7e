/* A line that is wanted whole if it is delivered, but is too long to hold on that chance.
 *
 * The blocks cut it into parts, and set those aside from their whole lines. Each part is only asked
 * which terms it holds, and whether it has a NUL. If the answers mean that the line is to be
 * delivered, it is read from the file again. In a pipe a line is cut so only once it has shown a
 * NUL, since such a line is never delivered. */
#ifndef HF_SCAN_LONG_LINE_H
#define HF_SCAN_LONG_LINE_H

#include "scan/conditions.h"

/* What the search of a block learns of its first or its last part. */
typedef struct {
    hf_terms terms;
    size_t nul; /* the index in the block of the first, or SIZE_MAX */
} hf_line_part;

typedef struct {
    uint64_t offset, size; /* in the file's text, without the terminator */
    /* Reading the file from `anchor` gives `skipped` bytes of text, and then the line. */
    uint64_t anchor;
    size_t skipped;
    uint64_t first_nul; /* its offset, or HF_UNKNOWN */
    hf_terms terms;
    bool is_unterminated;
} hf_long_line;

#endif
