/* Patterns and their values from a table. */
#ifndef HF_IO_TABLE_LIST_H
#define HF_IO_TABLE_LIST_H

#include "io/pattern_list.h"
#include "io/text_file.h"

/* The list keeps the file's text, which is overwritten. Its rules name the columns. */
bool hf_add_table(hf_pattern_list *list, hf_text_file *file, const char *path, hf_fault *fault);

#endif
