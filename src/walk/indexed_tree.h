/* An index of files. Each file is one of the index's sources. So is each folder, with a slash after
 * its name and no text. */
#ifndef HF_WALK_INDEXED_TREE_H
#define HF_WALK_INDEXED_TREE_H

#include "hayfork/index.h"
#include "io/whole_file.h"
#include "walk/recipe.h"
#include "walk/walk.h"

/* The marks of a source say how its file was read. They are stored, so their values are fixed. */
enum {
    HF_SOURCE_UNREADABLE = 1,   /* in whole or in part */
    HF_SOURCE_PACKED_NAMED = 2, /* decompressed, and named by the user */
    HF_SOURCE_PACKED_FOUND = 4, /* decompressed, and found in a folder */
    HF_SOURCE_FROM_UTF16 = 8,
    HF_SOURCE_FROM_UTF32 = 16,
    HF_SOURCE_SEEMS_UTF16 = 32, /* it has no byte-order mark, so it was not decoded */
    HF_SOURCE_ARCHIVE = 64,     /* its members were not read */
    HF_SOURCE_PARTIAL = 128,    /* a folder, of whose entries the recipe left some out */
    HF_SOURCE_NOT_PLAIN = 256,  /* it has a NUL, or starts with the byte-order mark of UTF-8 */
};

typedef struct {
    const char *path;
    hf_contents file;
    hf_index *index;
    hf_index_recipe recipe;
    hf_base_folder base; /* that the names of its sources start from */
    char *moved_folder;  /* where that would be if it had moved with the index, or null */
} hf_indexed_tree;

/* The tree is to be closed even if this fails. */
bool hf_indexed_tree_open(hf_indexed_tree *tree, const char *path, hf_loading how, hf_fault *fault);
void hf_indexed_tree_close(hf_indexed_tree *tree);

/* Fails for an index that has no recipe. */
bool hf_check_is_of_files(const hf_indexed_tree *tree, hf_fault *fault);

/* Rules for a walk of all the roots, which leaves out what the recipe does. */
hf_walk_rules hf_recipe_walk(const hf_index_recipe *recipe, hf_base_folder base);

/* For a status from a builder. It names the index, and returns false. */
bool hf_fail_to_index(hf_fault *fault, const char *path, hf_status status);

/* Fails, and names the index, if the status is an error. */
bool hf_indexed_tree_check(const hf_indexed_tree *tree, hf_status status, hf_fault *fault);

bool hf_indexed_source(const hf_indexed_tree *tree, uint64_t number, hf_source *source,
                       hf_fault *fault);

static inline bool hf_source_is_folder(const hf_source *source) {
    return *source->name && source->name[strlen(source->name) - 1] == '/';
}

#endif
