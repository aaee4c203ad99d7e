/* The types of files that -t and -T name. Each is a list of globs. */
#ifndef CLI_HAY_FILE_TYPES_H
#define CLI_HAY_FILE_TYPES_H

#include "common/output.h"

/* Each row is some names, a colon, and some globs, all separated by spaces. Null ends them. */
extern const char *const BUILT_IN_TYPES[];

/* It starts zeroed, and gets the built-in types when it is first used. */
typedef struct {
    struct typed_glob {
        const char *type, *glob;
    } * globs;
    size_t count, capacity;
    char **texts; /* that those point into */
    size_t text_count, text_capacity;
} file_types;

/* For "NAME:GLOB" or "NAME:include:TYPE,TYPE". Returns what is wrong with that, or null. */
const char *add_to_type(file_types *types, const char *definition);
void clear_type(file_types *types, const char *name);

/* The next glob of a type from the index *next on, or null. "all" has every glob. */
const char *next_glob_of_type(file_types *types, const char *name, size_t *next);

void print_types(file_types *types, output *out);
void free_types(file_types *types);

#endif
