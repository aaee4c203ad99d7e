/* Lists the inputs, in the order of the output. */
#ifndef CLI_WALK_H
#define CLI_WALK_H

#include "options.h"

typedef struct {
    char *path; /* the receiver's to free; null for standard input */
    bool shows_name;
    bool is_file; /* a regular one, which may be read before its turn */
} walk_entry;

typedef struct {
    const options *opts;
    size_t next_operand;
} walker;

void walk_begin(walker *walk, const options *opts);
bool walk_next(walker *walk, walk_entry *entry);

#endif
