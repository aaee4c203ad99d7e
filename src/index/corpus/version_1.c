#include "index/corpus/version_1.h"

#include "index/corpus/seams.h"
#include "index/suffix/suffix_shard.h"

typedef struct {
    uint64_t start, size; /* in the text */
    uint64_t suffixes_at;
    uint64_t keys_at; /* straight after the suffixes, as in later versions */
    uint64_t ends_source;
} old_shard_record;

static bool make_shards(hf_corpus *corpus) {
    hf_array text = corpus->index->header.text;
    uint64_t end = 0;
    for (size_t i = 0; i < corpus->shard_count; i++) {
        const old_shard_record *old = HF_ITEM(corpus->index, parts, old_shard_record, i);
        if (!old || old->start != end || old->size - 1 >= HF_LARGEST_SHARD)
            return false;
        hf_key_tree tree = hf_key_tree_for((size_t)old->size);
        corpus->shards[i].record =
            (hf_shard_record){.size = old->size,
                              .text_at = text.at + old->start,
                              .data = {old->suffixes_at, hf_end_of_keys(&tree)}};
        end += old->size;
    }
    return end == text.count;
}

/* Each is cut off by its source's end or by its shard's. */
static bool make_extents(hf_corpus *corpus, hf_extent_record *extents) {
    const hf_index *index = corpus->index;
    uint64_t position = 0, shard_start = 0;
    for (uint32_t number = 0, shard = 0; number < index->facts.sources; number++, position++) {
        const hf_source_record *source = HF_ITEM(index, sources, hf_source_record, number);
        if (!source || source->start != position ||
            source->size >= index->header.text.count - position)
            return false;
        for (uint64_t offset = 0, size; offset < source->size; offset += size, position += size) {
            while (position - shard_start >= corpus->shards[shard].record.size)
                shard_start += corpus->shards[shard++].record.size;
            hf_shard_record *record = &corpus->shards[shard].record;
            uint64_t start = position - shard_start;
            size = source->size - offset < record->size - start ? source->size - offset
                                                                : record->size - start;
            if (record->extent_count++ == 0)
                record->first_extent = corpus->extent_count;
            extents[corpus->extent_count++] =
                (hf_extent_record){offset, number, shard, (uint32_t)start, (uint32_t)size};
        }
    }
    return true;
}

static bool make_seams(hf_corpus *corpus, hf_seam_record *seams) {
    const hf_index *index = corpus->index;
    for (size_t i = 1; i < corpus->extent_count; i++) {
        const hf_extent_record *next = &corpus->made_extents[i];
        if (next->offset == 0)
            continue;
        const hf_source_record *source = HF_ITEM(index, sources, hf_source_record, next->source);
        hf_seam_record *seam = &seams[corpus->seam_count++];
        *seam = hf_seam_between(i - 1, next - 1, next, source->size);
        size_t before = hf_min(seam->size, HF_SEAM_CONTEXT),
               size = before + hf_min(next->size, HF_SEAM_CONTEXT);
        const void *text =
            hf_items(index, index->header.text, source->start + next->offset - before, size, 1);
        if (!text)
            return false;
        memcpy(seam->text + HF_SEAM_CONTEXT - before, text, size);
    }
    return true;
}

hf_status hf_make_tables_of_version_1(hf_corpus *corpus, hf_memory *memory) {
    hf_extent_record *extents =
        hf_allocate(memory, corpus->index->facts.sources + corpus->shard_count, sizeof *extents);
    hf_seam_record *seams = hf_allocate(memory, corpus->shard_count, sizeof *seams);
    if (!seams)
        return memory->status;
    corpus->made_extents = extents;
    corpus->seams = seams;
    return make_shards(corpus) && make_extents(corpus, extents) && make_seams(corpus, seams)
               ? HF_OK
               : HF_ERROR_DAMAGED;
}
