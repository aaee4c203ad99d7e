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

/* How an index is made from an older one. Each mask has a bit for each source. */
typedef struct {
    const hf_index *old;
    unsigned kept, given_again;
    hf_bytes old_file; /* to update a copy of this in place; or null */
} index_update;

/* Source i is named by the letter 'a' + i. */
hf_status try_to_build(built_index *out, const text_list *list, hf_index_options options,
                       index_update update);
built_index build_index(const text_list *list, hf_index_options options);
void free_index(built_index built);

/* Related texts, often with the byte that an index keeps them apart by. They lie in `texts`. */
enum { LONGEST_TEXT = 150000 };
extern uint8_t texts[MOST_SOURCES][LONGEST_TEXT];
text_list random_texts(size_t longest);

/* Mostly with so little memory that there are many shards or segments. */
hf_index_options random_options(hf_index_kind kind, size_t longest);

/* Changes some of the texts, and updates the index in one of the ways that its kind allows. */
void update_at_random(built_index *built, text_list *list, hf_index_options options);

#endif
