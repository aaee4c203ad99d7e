/* Writes the tables of a corpus index: its shards, extents, seams and digests. */
#include <stdlib.h>

#include "index/corpus/build.h"
#include "index/corpus/seams.h"

static int compare_places(const void *left, const void *right) {
    const hf_extent_record *a = left, *b = right;
    return a->source != b->source ? (a->source > b->source) - (a->source < b->source)
                                  : (a->offset > b->offset) - (a->offset < b->offset);
}

static hf_edges edges_of(const hf_corpus_build *build, const hf_extent_draft *draft) {
    if (!draft->is_old)
        return build->edges.items[draft->edges];
    const hf_extent_record *extent = &draft->record;
    const hf_shard *shard = &build->old->shards[extent->shard];
    size_t size = hf_min(extent->size, HF_SEAM_CONTEXT);
    hf_edges edges = {{0}, {0}};
    hf_expect_undamaged(build, build->kind->read(shard, extent->start, size, edges.head) &&
                                   build->kind->read(shard, extent->start + extent->size - size,
                                                     size, edges.tail + HF_SEAM_CONTEXT - size));
    return edges;
}

static hf_array write_seams(hf_corpus_build *build) {
    const hf_extent_draft *drafts = build->extents.items;
    HF_LIST_OF(hf_seam_record) seams = {0};
    for (size_t i = 1; i < build->extents.count && hf_build_is_sound(build); i++) {
        const hf_extent_record *next = &drafts[i].record;
        if (next->source != drafts[i - 1].record.source)
            continue;
        hf_seam_record seam = hf_seam_between(i - 1, &drafts[i - 1].record, next,
                                              build->builder->sources[next->source].size);
        hf_edges before = edges_of(build, &drafts[i - 1]), after = edges_of(build, &drafts[i]);
        memcpy(seam.text, before.tail, HF_SEAM_CONTEXT);
        memcpy(seam.text + HF_SEAM_CONTEXT, after.head, HF_SEAM_CONTEXT);
        HF_APPEND(build, seams, seam);
    }
    return hf_file_append(&build->builder->file, seams.items, seams.count, sizeof *seams.items);
}

/* Lists the extents shard by shard, and tells each shard where its own are. */
static void order_by_shard(hf_shard_record *shards, size_t shard_count,
                           const hf_extent_record *extents, size_t count, uint32_t *order) {
    for (size_t i = 0; i < shard_count; i++)
        shards[i].extent_count = 0;
    for (size_t i = 0; i < count; i++)
        shards[extents[i].shard].extent_count++;
    for (size_t i = 0, end = 0; i < shard_count; i++)
        shards[i].first_extent = end += (size_t)shards[i].extent_count;
    for (size_t i = count; i-- > 0;)
        order[--shards[extents[i].shard].first_extent] = (uint32_t)i;
}

void hf_write_catalog(hf_corpus_build *build, hf_index_header *header) {
    hf_index_file *file = &build->builder->file;
    hf_memory *memory = &build->builder->memory;
    size_t count = build->extents.count, kept = build->kept_shards.count,
           shard_count = kept + build->new_shards.count;
    hf_shard_record *shards = hf_allocate(memory, shard_count, sizeof *shards);
    hf_extent_record *extents = hf_allocate(memory, count, sizeof *extents);
    uint32_t *order = hf_allocate(memory, count, sizeof *order);
    if (hf_file_note(file, count < UINT32_MAX ? memory->status : HF_ERROR_TOO_LARGE) != HF_OK)
        return;
    for (size_t i = 0; i < shard_count; i++) /* the kept ones come first */
        shards[i] = i < kept ? build->kept_shards.items[i] : build->new_shards.items[i - kept];
    if (count > 0 && build->old)
        qsort(build->extents.items, count, sizeof *build->extents.items, compare_places);
    for (size_t i = 0; i < count; i++) {
        const hf_extent_draft *draft = &build->extents.items[i];
        extents[i] = draft->record;
        extents[i].shard = draft->is_old ? build->kept_as[draft->record.shard]
                                         : (uint32_t)kept + draft->record.shard;
    }
    order_by_shard(shards, shard_count, extents, count, order);
    header->parts = hf_file_append(file, shards, shard_count, sizeof *shards);
    header->built_shards = kept ? build->kept_built_shards : shard_count;
    header->seams = write_seams(build);
    header->extents = hf_file_append(file, extents, count, sizeof *extents);
    header->extent_order = hf_file_append(file, order, count, sizeof *order);
    header->digests =
        hf_file_append(file, build->digests.items, build->digests.count, sizeof(uint64_t));
    if (file->grown && file->grown->facts.bytes > build->reused_bytes)
        header->unused_bytes = file->grown->facts.bytes - build->reused_bytes;
}
