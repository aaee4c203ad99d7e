#include "index/corpus/text.h"

/* A source that was put together for hf_index_text. */
typedef struct hf_joined_text {
    struct hf_joined_text *older;
    uint64_t source;
    uint8_t bytes[];
} joined_text;

/* The bytes of one extent from the place on, up to n: sets their start in its shard, and their
 * number. Null for damage. */
static const hf_shard *next_stretch(const hf_corpus *corpus, hf_place place, size_t n,
                                    size_t *start, size_t *size) {
    size_t number;
    const hf_extent_record *extent = hf_extent_holding(corpus, place, &number);
    if (!extent)
        return NULL;
    size_t skipped = (size_t)(place.offset - extent->offset);
    *start = extent->start + skipped;
    *size = hf_min(n, extent->size - skipped);
    return &corpus->shards[extent->shard];
}

bool hf_read_text(const hf_corpus *corpus, hf_place place, size_t n, uint8_t *bytes) {
    for (size_t start, size; n > 0; n -= size, bytes += size, place.offset += size) {
        const hf_shard *shard = next_stretch(corpus, place, n, &start, &size);
        if (!shard || !corpus->kind->read(shard, start, size, bytes))
            return false;
    }
    return true;
}

/* Sets the corpus, and the size of the source. */
static hf_status check_request(const hf_index *index, hf_place place, size_t n,
                               const hf_corpus **corpus, uint64_t *size) {
    hf_status status = hf_corpus_of(index, corpus);
    if (status != HF_OK || place.source >= index->facts.sources)
        return status != HF_OK ? status : HF_ERROR_ARGUMENT;
    const hf_source_record *source = HF_ITEM(index, sources, hf_source_record, place.source);
    if (!source)
        return HF_ERROR_DAMAGED;
    *size = source->size;
    return place.offset > source->size || n > source->size - place.offset ? HF_ERROR_ARGUMENT
                                                                          : HF_OK;
}

hf_status hf_index_read(const hf_index *index, hf_place place, size_t n, void *out) {
    const hf_corpus *corpus = NULL;
    uint64_t size;
    hf_status status =
        out || !n ? check_request(index, place, n, &corpus, &size) : HF_ERROR_ARGUMENT;
    return status != HF_OK || hf_read_text(corpus, place, n, out) ? status : HF_ERROR_DAMAGED;
}

/* Sets where the bytes lie in the index, or gives HF_NOT_FOUND if they are not in one place. */
static hf_status find_in_one_place(const hf_corpus *corpus, hf_place place, size_t n,
                                   uint64_t *at) {
    for (size_t done = 0, start, size; done < n; done += size, place.offset += size) {
        const hf_shard *shard = next_stretch(corpus, place, n - done, &start, &size);
        if (!shard)
            return HF_ERROR_DAMAGED;
        if (done == 0)
            *at = shard->record.text_at + start;
        else if (*at + done != shard->record.text_at + start)
            return HF_NOT_FOUND;
    }
    return HF_OK;
}

/* The cache must be locked. */
static hf_status join_source(const hf_corpus *corpus, uint64_t source, uint64_t size,
                             const uint8_t **out) {
    hf_index_cache *cache = corpus->index->cache;
    joined_text *text = cache->joined_texts;
    while (text && text->source != source)
        text = text->older;
    if (!text) {
        if (size > corpus->index->header.body_size)
            return HF_ERROR_DAMAGED;
        cache->memory.status = HF_OK;
        if (!(text = hf_allocate(&cache->memory, sizeof *text + size, 1)))
            return HF_ERROR_NO_MEMORY;
        if (!hf_read_text(corpus, (hf_place){source, 0}, (size_t)size, text->bytes)) {
            hf_release(&cache->memory, text);
            return HF_ERROR_DAMAGED;
        }
        text->older = cache->joined_texts;
        text->source = source;
        cache->joined_texts = text;
    }
    *out = text->bytes;
    return HF_OK;
}

hf_status hf_index_text(const hf_index *index, hf_place place, size_t n, const void **out) {
    const hf_corpus *corpus = NULL;
    uint64_t size = 0, at = 0;
    hf_status status = out ? hf_expect_kind(index, HF_INDEX_SUFFIX) : HF_ERROR_ARGUMENT;
    if (status != HF_OK || (status = check_request(index, place, n, &corpus, &size)) != HF_OK)
        return status;
    if ((status = find_in_one_place(corpus, place, n, &at)) != HF_NOT_FOUND)
        return status != HF_OK || (*out = hf_checked(index, at, n)) ? status : HF_ERROR_DAMAGED;
    const uint8_t *joined = NULL;
    pthread_mutex_lock(&index->cache->lock);
    status = join_source(corpus, place.source, size, &joined);
    pthread_mutex_unlock(&index->cache->lock);
    *out = joined ? joined + place.offset : NULL;
    return status;
}
