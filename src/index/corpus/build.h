/* The state of a build of a corpus index, which its four parts share.
 *
 * feed.c takes the sources, and decides which text is new. new_shards.c sorts that. old_shards.c
 * carries over the rest from the old index. catalog.c then writes the tables. */
#ifndef HF_INDEX_CORPUS_BUILD_H
#define HF_INDEX_CORPUS_BUILD_H

#include "index/corpus/corpus.h"
#include "index/file/method.h"

/* An array that grows in the builder's memory. */
#define HF_LIST_OF(type)                                                                           \
    struct {                                                                                       \
        type *items;                                                                               \
        size_t count, room;                                                                        \
    }

#define HF_APPEND(build, list, item)                                                               \
    (((list).items = hf_grow(&(build)->builder->memory, (list).items, &(list).room,                \
                             (list).count + 1, sizeof *(list).items))                              \
         ? (void)((list).items[(list).count++] = (item))                                           \
         : (void)hf_file_note(&(build)->builder->file, (build)->builder->memory.status))

/* The first and the last bytes of an extent. Those of a short one lie at the outer ends. */
typedef struct {
    uint8_t head[HF_SEAM_CONTEXT], tail[HF_SEAM_CONTEXT];
} hf_edges;

typedef struct {
    hf_extent_record record; /* its shard is numbered among the old ones, or among the new */
    bool is_old;
    size_t edges; /* for a new one at a seam: its number in the build's list of those */
} hf_extent_draft;

/* A stretch of a source in the text that waits to be sorted. */
typedef struct {
    hf_place place;
    uint64_t start, size;
} hf_waiting_run;

typedef struct {
    hf_index_builder *builder;
    const hf_shard_kind *kind;
    const hf_corpus *old; /* null until something is taken from it */

    /* Plain text waits in the file, from `text_at`, and the buffer holds only its end. Other text
     * waits in the buffer, and is sorted whenever all the threads have enough. */
    HF_LIST_OF(hf_waiting_run) runs;
    uint64_t waiting_size, text_at;
    uint8_t *buffer;
    size_t buffered, buffer_room;

    HF_LIST_OF(hf_extent_draft) extents; /* in no order */
    HF_LIST_OF(hf_edges) edges;
    HF_LIST_OF(uint64_t) digests;
    HF_LIST_OF(hf_shard_record) new_shards;
    HF_LIST_OF(hf_shard_record) kept_shards;
    size_t kept_built_shards;
    uint32_t *kept_as;             /* each old shard's number among those */
    bool *is_extent_kept;          /* for each old one */
    _Atomic uint64_t reused_bytes; /* of the old index, which an update in place still needs */
} hf_corpus_build;

static inline bool hf_build_is_sound(const hf_corpus_build *build) {
    return hf_file_is_sound(&build->builder->file);
}

/* Fails the build unless the condition holds, and returns the condition. */
static inline bool hf_expect_undamaged(const hf_corpus_build *build, bool condition) {
    hf_file_note(&build->builder->file, condition ? HF_OK : HF_ERROR_DAMAGED);
    return condition;
}

/* ---- new_shards.c ---- */

/* A smaller text is not worth a thread, as each shard adds to every look-up. */
enum { HF_LEAST_SHARED_TEXT = 1 << 20 };

/* That one thread has the memory to sort. */
uint64_t hf_largest_new_shard(const hf_corpus_build *build);

/* Between two sortings, text must be added in the order of its places. */
void hf_add_new_text(hf_corpus_build *build, hf_place place, const uint8_t *text, size_t n);
void hf_sort_new_text(hf_corpus_build *build);

/* ---- old_shards.c ---- */

/* Adds the first n bytes of an extent in an old shard as new text. */
void hf_add_old_text(hf_corpus_build *build, const hf_extent_record *extent, size_t n);
void hf_carry_shards_over(hf_corpus_build *build);

/* ---- catalog.c ---- */

void hf_write_catalog(hf_corpus_build *build, hf_index_header *header);

#endif
