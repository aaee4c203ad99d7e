/* Finds the last of many globs that matches a name, without trying them all.
 *
 * Nearly every glob has a literal piece that a name must hold to match it. One search for all those
 * pieces gives the few globs that are worth trying. */
#ifndef HF_WALK_GLOB_INDEX_H
#define HF_WALK_GLOB_INDEX_H

#include "io/allocation.h"

/* Globs are numbered from 1 here, so that 0 can end a chain. */
typedef struct {
    size_t count;
    hf_matcher *pieces;    /* null if the globs are few */
    uint32_t *last_with;   /* for each of its patterns, the last glob that has that piece */
    uint32_t last_without; /* the last glob that has none */
    uint32_t *earlier;     /* for each glob, the one before it in its chain */
} hf_glob_index;

/* The globs are in the syntax of fnmatch or of git. */
typedef struct {
    const void *rules; /* an array of structs, each of which begins with a pointer to its glob */
    size_t rule_size, count;
    /* Whether two rules with the same glob can match different names. Null if they never do. */
    bool (*differ)(const void *rules, size_t one, size_t other);
} hf_glob_list;

/* Returns false if memory ran out; the index is to be freed either way. */
bool hf_glob_index_build(hf_glob_index *index, const hf_glob_list *list);
void hf_glob_index_free(hf_glob_index *index);

/* Whether the glob with this index, from 0, matches. */
typedef bool hf_glob_test(size_t glob, const void *context);

/* One more than the index of the last glob that passes the test, or 0. A glob that can pass must
 * match a part of `name`. */
size_t hf_last_matching_glob(const hf_glob_index *index, hf_bytes name, hf_glob_test *test,
                             const void *context);

#endif
