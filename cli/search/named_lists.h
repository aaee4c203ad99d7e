/* Pattern files whose patterns have names. Both exit on an error. */
#ifndef CLI_SEARCH_NAMED_LISTS_H
#define CLI_SEARCH_NAMED_LISTS_H

#include "read/text_file.h"
#include "search/pattern_list.h"

/* Lines of `name = hex`, and comments. */
void add_signature_file(pattern_list *list, const text_file *file, const char *path);

/* FASTA, or one motif a line. It rewrites the file's text. */
void add_motif_file(pattern_list *list, const text_file *file, const char *path);

#endif
