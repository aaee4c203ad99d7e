/* Pattern files whose patterns have names. */
#ifndef HF_IO_NAMED_LISTS_H
#define HF_IO_NAMED_LISTS_H

#include "io/pattern_list.h"
#include "io/text_file.h"

/* Reads lines of `name = hex`, and comments. */
bool hf_add_signature_file(hf_pattern_list *list, const hf_text_file *file, const char *path,
                           hf_fault *fault);

/* Reads FASTA, or one motif on each line. It rewrites the file's text. */
bool hf_add_motif_file(hf_pattern_list *list, const hf_text_file *file, const char *path,
                       hf_fault *fault);

#endif
