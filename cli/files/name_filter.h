/* --include, --exclude and --exclude-dir, as in grep. */
#ifndef CLI_FILES_NAME_FILTER_H
#define CLI_FILES_NAME_FILTER_H

#include "common/base.h"

typedef struct {
    struct name_rule {
        char *glob;
        bool includes;
    } * rules;
    size_t count, capacity;
} name_filter;

void name_filter_add(name_filter *filter, const char *glob, size_t size, bool includes);

/* Excludes each line of the file. Exits on an error. */
void name_filter_add_file(name_filter *filter, const char *path);

/* A rule may match the whole name, or what follows any slash in it. The last that does decides. */
bool name_filter_skips(const name_filter *filter, const char *name);
void name_filter_free(name_filter *filter);

#endif
