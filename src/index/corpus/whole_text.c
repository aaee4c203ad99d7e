#include "index/corpus/whole_text.h"

/* Whether the shards' texts lie end to end, and hold only what the sources do. */
static bool are_shards_one_text(const hf_corpus *corpus) {
    uint64_t end = corpus->shards->record.text_at;
    for (size_t i = 0; i < corpus->shard_count; end += corpus->shards[i++].size)
        if (corpus->shards[i].record.text_at != end || corpus->shards[i].record.dead.count)
            return false;
    return corpus->kind->has_plain_text;
}

/* Lays the sources out where the shards have them, or else one after another. It gives HF_NOT_FOUND
 * if the shards have them in another order. */
static hf_status place_sources(hf_whole_text *whole, const hf_corpus *corpus, bool is_in_place) {
    uint64_t end = 0;
    whole->source_count = 0;
    for (size_t i = 0; i < corpus->extent_count; i++) {
        const hf_extent_record *extent = hf_extent(corpus, i);
        if (!extent || (i == 0 && extent->offset))
            return HF_ERROR_DAMAGED;
        uint64_t start = end + (i > 0 && extent->offset == 0);
        if (is_in_place) {
            uint64_t found = corpus->shards[extent->shard].record.text_at -
                             corpus->shards->record.text_at + extent->start;
            if (found < start || (found > start && extent->offset))
                return HF_NOT_FOUND;
            start = found;
        }
        if ((end = start + extent->size) > SIZE_MAX / 2)
            return HF_ERROR_NO_MEMORY;
        if (extent->offset == 0)
            whole->sources[whole->source_count++] =
                (hf_source_text){(size_t)start, 0, extent->source};
        whole->size = whole->sources[whole->source_count - 1].end = (size_t)end;
    }
    return HF_OK;
}

static hf_status use_in_place(hf_whole_text *whole, const hf_corpus *corpus) {
    const hf_shard *first = corpus->shards, *last = first + corpus->shard_count - 1;
    whole->size = (size_t)(last->record.text_at - first->record.text_at) + last->size;
    whole->bytes = hf_checked(corpus->index, first->record.text_at, whole->size);
    /* The data of a shard with plain text starts with its suffixes. */
    if (first == last && !(whole->suffixes = hf_checked(corpus->index, first->record.data.at,
                                                        (uint64_t)first->size * sizeof(uint32_t))))
        return HF_ERROR_DAMAGED;
    return whole->bytes ? HF_OK : HF_ERROR_DAMAGED;
}

static hf_status copy_text(hf_whole_text *whole, const hf_corpus *corpus, hf_memory *memory) {
    /* Its suffixes will take 8 bytes each, and reading an FM-index is slow. */
    if (memory->limit && whole->size > hf_memory_left(memory, 0) / 9)
        return HF_ERROR_MEMORY_LIMIT;
    uint8_t *bytes = hf_allocate(memory, whole->size, 1);
    if (!(whole->bytes = bytes))
        return memory->status;
    for (size_t i = 0, at = 0; i < corpus->extent_count; i++) {
        const hf_extent_record *extent = hf_extent(corpus, i);
        if (i > 0 && extent->offset == 0)
            bytes[at++] = HF_SEPARATOR;
        if (!corpus->kind->read(&corpus->shards[extent->shard], extent->start, extent->size,
                                bytes + at))
            return HF_ERROR_DAMAGED;
        at += extent->size;
    }
    return HF_OK;
}

hf_status hf_gather_whole_text(hf_whole_text *whole, const hf_corpus *corpus, hf_memory *memory) {
    *whole = (hf_whole_text){0};
    if (corpus->extent_count == 0 || corpus->shard_count == 0)
        return HF_ERROR_DAMAGED; /* the header says that there is text */
    if (!(whole->sources = hf_allocate(memory, corpus->extent_count, sizeof *whole->sources)))
        return memory->status;
    hf_status status =
        are_shards_one_text(corpus) ? place_sources(whole, corpus, true) : HF_NOT_FOUND;
    if (status != HF_NOT_FOUND)
        return status == HF_OK ? use_in_place(whole, corpus) : status;
    status = place_sources(whole, corpus, false);
    return status == HF_OK ? copy_text(whole, corpus, memory) : status;
}
