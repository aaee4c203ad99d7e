/* Small indexes, built in memory. */
#ifndef TESTS_INDEX_SUPPORT_H
#define TESTS_INDEX_SUPPORT_H

#include <hayfork/index.h>

#include "support.h"

enum { MOST_SOURCES = 12 };

typedef struct {
    hf_bytes texts[MOST_SOURCES];
    size_t count;
} text_list;

typedef struct {
    guarded file;
    size_t size;
    hf_index *index;
} built_index;

/* Source i is named by the letter 'a' + i. Those whose bit is set in `kept` come from `old`. */
hf_status try_to_build(built_index *out, const text_list *list, hf_index_options options,
                       const hf_index *old, unsigned kept);
built_index build_index(const text_list *list, hf_index_options options);
void free_index(built_index built);

#endif
