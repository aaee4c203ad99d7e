/* Writes a unified diff of one file, given what happens to its bytes from first to last. As for
 * patch, a line ends with the byte 0A, whatever the encoding. */
#ifndef HF_IO_DIFF_H
#define HF_IO_DIFF_H

#include "io/spool.h"

enum { HF_DIFF_CONTEXT = 3 };

/* It starts zeroed, except for the first two fields. */
typedef struct {
    const char *name;
    hf_spool *out; /* which gets any failure too */

    /* The current line on either side. Once it is changed, it may be several. */
    hf_backlog old_text, new_text;
    bool is_changed;
    hf_backlog added; /* lines that wait for the end of a run of removed ones */

    /* The last unchanged lines, which are not yet part of a hunk. */
    hf_backlog context;
    size_t context_lines;

    hf_spool hunk;
    bool has_hunk, has_header;
    uint64_t old_lines, new_lines; /* before the context */
    uint64_t old_start, new_start; /* the same before the hunk */
} hf_diff;

void hf_diff_keep(hf_diff *diff, const uint8_t *bytes, size_t n);
void hf_diff_remove(hf_diff *diff, const uint8_t *bytes, size_t n);
void hf_diff_insert(hf_diff *diff, const uint8_t *bytes, size_t n);
void hf_diff_finish(hf_diff *diff);
void hf_diff_free(hf_diff *diff);

#endif
