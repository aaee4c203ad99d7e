/* Formats a block for the goals that replace matches. That gives either the block's own bytes with
 * the replacements put in, or a list of edits for editor.c.
 *
 * Decoded text is never encoded again. Only the replacements are, and the bytes between them are
 * those of the file. */
#ifndef HF_SCAN_REWRITE_H
#define HF_SCAN_REWRITE_H

#include "scan/job.h"

/* Bytes [start, end) of the file give way to the `size` bytes that follow this. No write splits an
 * edit, but it may lie at any alignment. */
typedef struct {
    uint64_t start, end, size;
} hf_file_edit;

/* Takes the place of hf_deliver. */
hf_status hf_rewrite(hf_job *job, hf_work *work, hf_output *output);

/* Sets the fault if a file that has matches cannot be rewritten, as far as its search has shown. */
void hf_check_rewriting(hf_job *job, hf_fault *fault);

#endif
