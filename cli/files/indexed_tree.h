/* An index of files, as the commands keep one. Each file is a source, and so is each folder, with a
 * slash after its name and no text. All of these exit on an error. */
#ifndef CLI_FILES_INDEXED_TREE_H
#define CLI_FILES_INDEXED_TREE_H

#include <hayfork/index.h>

#include "common/stored.h"

/* The marks of sources. They are stored, so their values are fixed. */
enum {
    MARK_UNREADABLE = 1,   /* in whole or in part */
    MARK_PACKED_NAMED = 2, /* decompressed, and named by the user */
    MARK_PACKED_FOUND = 4, /* decompressed, and found in a folder */
    MARK_FROM_UTF16 = 8,
    MARK_FROM_UTF32 = 16,
    MARK_UNMARKED_UTF16 = 32, /* as it seems; not decoded */
};

/* What an index's note holds: all that `update` needs to know. */
typedef struct {
    bool raw, decompress;
    const char *folder;    /* that the roots start from */
    const char *real_path; /* of the index when it was written */
    const char **roots;
    size_t root_count;
} index_recipe;

/* For the caller to free. */
hf_bytes write_recipe(const index_recipe *recipe);

typedef struct {
    const char *path;
    file_contents file;
    hf_index *index;
    index_recipe recipe;
} indexed_tree;

void indexed_tree_open(indexed_tree *tree, const char *path);
void indexed_tree_close(indexed_tree *tree);

/* Makes the roots' paths valid by changing the working directory. */
void indexed_tree_enter(const indexed_tree *tree);

/* The same, for a tree that has roots. Returns false if that directory is gone. */
bool indexed_tree_try_to_enter(const indexed_tree *tree);

/* Returns the status, unless it is an error. */
hf_status indexed_tree_check(const indexed_tree *tree, hf_status status);
hf_source indexed_source(const indexed_tree *tree, uint64_t number);

#endif
