#include "index/corpus/corpus.h"

#include "index/corpus/version_1.h"

static hf_status read_tables(hf_corpus *corpus) {
    const hf_index *index = corpus->index;
    const hf_index_header *header = &index->header;
    const hf_shard_record *records =
        hf_items(index, header->parts, 0, header->parts.count, sizeof *records);
    corpus->seams = hf_items(index, header->seams, 0, header->seams.count, sizeof *corpus->seams);
    if (!records || !corpus->seams)
        return HF_ERROR_DAMAGED;
    corpus->seam_count = (size_t)header->seams.count;
    corpus->extent_count = (size_t)header->extents.count;
    for (size_t i = 0; i < corpus->shard_count; i++)
        corpus->shards[i].record = records[i];
    return HF_OK;
}

static hf_status open_shard(const hf_corpus *corpus, hf_shard *shard, hf_memory *memory) {
    const hf_shard_record *record = &shard->record;
    uint64_t body = corpus->index->header.body_size;
    if (record->size - 1 >= HF_LARGEST_SHARD || record->data.at % 8 || record->data.at > body ||
        record->data.count > body - record->data.at ||
        record->first_extent > corpus->extent_count ||
        record->extent_count > corpus->extent_count - record->first_extent)
        return HF_ERROR_DAMAGED;
    shard->index = corpus->index;
    shard->size = (size_t)record->size;
    shard->rows = shard->size + corpus->kind->gives_ends;
    return corpus->kind->open(shard, memory);
}

static hf_status open_corpus(const hf_index *index) {
    hf_memory *memory = &index->cache->memory;
    hf_corpus *corpus = hf_allocate(memory, 1, sizeof *corpus);
    hf_shard *shards = hf_allocate(memory, index->facts.parts, sizeof *shards);
    if (!shards)
        return memory->status;
    *corpus = (hf_corpus){.index = index,
                          .kind = hf_shards_of(index->facts.kind),
                          .shards = shards,
                          .shard_count = (size_t)index->facts.parts};
    hf_status status = index->header.version == 1 ? hf_make_tables_of_version_1(corpus, memory)
                                                  : read_tables(corpus);
    for (size_t i = 0; i < corpus->shard_count && status == HF_OK; i++)
        status = open_shard(corpus, &shards[i], memory);
    if (status == HF_OK)
        index->cache->corpus = corpus;
    return status;
}

hf_status hf_corpus_of(const hf_index *index, const hf_corpus **out) {
    if (!index)
        return HF_ERROR_ARGUMENT;
    hf_index_cache *cache = index->cache;
    if ((*out = cache->corpus))
        return HF_OK;
    if (index->facts.kind == HF_INDEX_TRIGRAM)
        return HF_ERROR_UNSUPPORTED;
    pthread_mutex_lock(&cache->lock);
    hf_status status = cache->corpus ? HF_OK : open_corpus(index);
    if (status != HF_OK) {
        hf_release_all(&cache->memory);
        cache->memory.status = HF_OK;
    }
    *out = cache->corpus;
    pthread_mutex_unlock(&cache->lock);
    return status;
}

const hf_extent_record *hf_extent(const hf_corpus *corpus, size_t number) {
    if (number >= corpus->extent_count)
        return NULL;
    const hf_extent_record *extent =
        corpus->made_extents ? &corpus->made_extents[number]
                             : HF_ITEM(corpus->index, extents, hf_extent_record, number);
    return extent && extent->source < corpus->index->facts.sources &&
                   extent->shard < corpus->shard_count && extent->size > 0 &&
                   (uint64_t)extent->start + extent->size <= corpus->shards[extent->shard].size
               ? extent
               : NULL;
}

const hf_extent_record *hf_extent_in(const hf_corpus *corpus, const hf_shard *shard, size_t nth,
                                     size_t *number) {
    *number = (size_t)shard->record.first_extent + nth;
    if (!corpus->made_extents) {
        const uint32_t *listed = HF_ITEM(corpus->index, extent_order, uint32_t, *number);
        *number = listed ? *listed : SIZE_MAX;
    }
    const hf_extent_record *extent = hf_extent(corpus, *number);
    return extent && &corpus->shards[extent->shard] == shard ? extent : NULL;
}

const hf_extent_record *hf_extent_holding(const hf_corpus *corpus, hf_place place, size_t *number) {
    for (size_t low = 0, high = corpus->extent_count; low < high;) {
        const hf_extent_record *extent = hf_extent(corpus, *number = low + (high - low) / 2);
        if (!extent)
            return NULL;
        if (extent->source != place.source ? extent->source > place.source
                                           : extent->offset > place.offset)
            high = *number;
        else if (extent->source != place.source || place.offset - extent->offset >= extent->size)
            low = *number + 1;
        else
            return extent;
    }
    return NULL;
}
