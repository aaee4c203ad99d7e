/* Applies the edits of one file after another: to a new file that takes the old one's place, or to
 * a diff. It reads the old file again for the bytes between them. A file without edits is not even
 * opened. One thread at a time uses it, as one does a sink. */
#ifndef HF_SCAN_EDITOR_H
#define HF_SCAN_EDITOR_H

#include "scan/outcome.h"

/* With a spool it changes no file, and writes diffs there. Null if memory ran out. */
hf_editor *hf_editor_new(const hf_request *request, hf_spool *diffs);

/* Takes some whole edits of the file whose turn it is. */
void hf_editor_take(hf_editor *editor, const hf_outcome *outcome, const uint8_t *edits, size_t n);

/* Ends that file. It is left as it was if its results are withheld, or if this sets the fault. */
void hf_editor_finish(hf_editor *editor, hf_outcome *outcome, hf_fault *fault);

/* Accepts null. A file that has not been finished is left as it was. */
void hf_editor_free(hf_editor *editor);

#endif
