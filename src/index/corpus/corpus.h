/* An open corpus index: shards of one kind, and the extents that say which parts of their text are
 * which parts of the sources.
 *
 * A shard knows the occurrences that lie wholly in one of its extents. Those that run on into a
 * source's next extent are found by searching the text around that seam. Text that an update has
 * dropped stays in its shard, but is in no extent, and its rows are listed as dead. */
#ifndef HF_INDEX_CORPUS_CORPUS_H
#define HF_INDEX_CORPUS_CORPUS_H

#include "index/file/shard.h"

typedef struct hf_corpus {
    const hf_index *index;
    const hf_shard_kind *kind;
    hf_shard *shards;
    const hf_seam_record *seams;
    size_t shard_count, seam_count, extent_count;
    const hf_extent_record *made_extents; /* for version 1, which stores none */
} hf_corpus;

static inline const hf_shard_kind *hf_shards_of(hf_index_kind kind) {
    return kind == HF_INDEX_FM ? &hf_fm_shards : &hf_suffix_shards;
}

/* The first call opens the shards. It fails for a trigram index. */
hf_status hf_corpus_of(const hf_index *index, const hf_corpus **out);

/* These return null for damage. An extent that they return lies within its shard. */
const hf_extent_record *hf_extent(const hf_corpus *corpus, size_t number);
/* Of the shard's own extents. Sets its number among all. */
const hf_extent_record *hf_extent_in(const hf_corpus *corpus, const hf_shard *shard, size_t nth,
                                     size_t *number);
/* The place must be that of a byte. */
const hf_extent_record *hf_extent_holding(const hf_corpus *corpus, hf_place place, size_t *number);

#endif
