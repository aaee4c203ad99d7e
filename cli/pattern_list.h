/* The patterns of the command line and of pattern files, in order. */
#ifndef CLI_PATTERN_LIST_H
#define CLI_PATTERN_LIST_H

#include "options.h"
#include "stored.h"

typedef struct {
    hf_bytes *items;
    size_t count, capacity;
    file_contents *files; /* that the items point into */
    size_t file_count;
} pattern_list;

/* Exits on an error. */
void pattern_list_read(pattern_list *list, const options *opts);
void pattern_list_free(pattern_list *list);

#endif
