/* The patterns of the command line and of pattern files, in order. */
#ifndef CLI_PATTERN_LIST_H
#define CLI_PATTERN_LIST_H

#include "search/options.h"

typedef struct {
    hf_bytes *items;
    size_t count, capacity;
    uint32_t *spelling_of; /* with --normalize, the pattern as given that each item spells */
    bool file_is_not_utf8;
    void **memory; /* that the items point into */
    size_t memory_count, memory_capacity;
} pattern_list;

/* Exits on an error. */
void pattern_list_read(pattern_list *list, const options *opts);

/* Leaves an empty pattern out if --skip-blank says so. */
void pattern_list_add(pattern_list *list, const options *opts, hf_bytes pattern);

/* Has the list free this too. */
void pattern_list_keep(pattern_list *list, void *memory);
void pattern_list_free(pattern_list *list);

#endif
