/* Carries the kept text over from the old index.
 *
 * An old shard usually stays as it is, and only lists more rows as dead. It is sorted anew once
 * much of it is dead. So are small shards, together, once there are many of about one size. A byte
 * is therefore sorted again only a few times, however many updates follow.
 *
 * The shards of the first build are never merged. They may be small only because it had less memory
 * or more threads, and then a tiny update would cost as much as a build. */
#include "index/corpus/build.h"
#include "index/corpus/dead_rows.h"
#include "index/corpus/jobs.h"

enum { DEAD_PART = 4, SIZE_CLASSES = 8, CLASS_BITS = 3, COPIED_AT_ONCE = 8 << 20 };

#define NOT_KEPT UINT32_MAX

void hf_add_old_text(hf_corpus_build *build, const hf_extent_record *extent, size_t n) {
    uint8_t text[1 << 15];
    for (size_t done = 0, size; done < n && hf_build_is_sound(build); done += size) {
        size = hf_min(n - done, sizeof text);
        if (hf_expect_undamaged(build, build->kind->read(&build->old->shards[extent->shard],
                                                         extent->start + done, size, text)))
            hf_add_new_text(build, (hf_place){extent->source, extent->offset + done}, text, size);
    }
}

/* ---- Choosing ---- */

/* Shards of one class differ in size by less than a factor of 8. Those that could hardly be made
 * larger have none, and get SIZE_CLASSES. */
static size_t class_of(const hf_corpus_build *build, uint64_t size) {
    return size > hf_largest_new_shard(build) / 2 ? SIZE_CLASSES
           : size < HF_LEAST_SHARED_TEXT
               ? 0
               : hf_highest_bit(size / HF_LEAST_SHARED_TEXT) / CLASS_BITS + 1;
}

/* `live` has the bytes that each old shard keeps. */
static void choose_kept(hf_corpus_build *build, const uint64_t *live) {
    const hf_corpus *old = build->old;
    size_t members[SIZE_CLASSES + 1] = {0};
    uint64_t too_many = 4 * (uint64_t)hf_max(build->builder->options.threads, 2);
    uint64_t built = old->index->header.built_shards;
    for (size_t i = 0; i < old->shard_count; i++)
        members[class_of(build, live[i])] += i >= built && live[i] > 0;
    members[SIZE_CLASSES] = 0;
    for (size_t i = 0; i < old->shard_count && hf_build_is_sound(build); i++) {
        bool is_kept = live[i] > 0 && (i < built || members[class_of(build, live[i])] < too_many) &&
                       live[i] >= old->shards[i].size - old->shards[i].size / DEAD_PART;
        build->kept_as[i] = is_kept ? (uint32_t)build->kept_shards.count : NOT_KEPT;
        build->kept_built_shards += is_kept && i < built;
        if (is_kept)
            HF_APPEND(build, build->kept_shards, old->shards[i].record);
    }
}

/* The old extents were listed in the order of their places, as new text must be added. */
static void sort_anew(hf_corpus_build *build) {
    size_t count = build->extents.count, kept = 0;
    for (size_t i = 0; i < count && hf_build_is_sound(build); i++) {
        hf_extent_draft draft = build->extents.items[i];
        if (draft.is_old && build->kept_as[draft.record.shard] == NOT_KEPT)
            hf_add_old_text(build, &draft.record, draft.record.size);
    }
    hf_sort_new_text(build);
    for (size_t i = 0; i < build->extents.count && hf_build_is_sound(build); i++) {
        hf_extent_draft draft = build->extents.items[i];
        if (!draft.is_old || build->kept_as[draft.record.shard] != NOT_KEPT)
            build->extents.items[kept++] = draft;
    }
    build->extents.count = kept;
}

/* ---- Keeping ---- */

static void copy_bytes(hf_corpus_build *build, uint64_t from, uint64_t to, uint64_t size) {
    for (uint64_t done = 0, step; done < size && hf_build_is_sound(build); done += step) {
        step = COPIED_AT_ONCE - (to + done) % COPIED_AT_ONCE;
        step = step < size - done ? step : size - done;
        const void *bytes = hf_checked(build->old->index, from + done, step);
        if (hf_expect_undamaged(build, bytes != NULL))
            hf_file_write(&build->builder->file, to + done, bytes, (size_t)step);
    }
}

static void keep_array(hf_corpus_build *build, hf_array *array, size_t item_size) {
    uint64_t from = array->at, body = build->old->index->header.body_size;
    if (!hf_expect_undamaged(build, array->count <= body / item_size))
        return;
    if (build->builder->file.grown) {
        build->reused_bytes += array->count * item_size;
        return;
    }
    array->at = hf_file_reserve(&build->builder->file, array->count * item_size);
    copy_bytes(build, from, array->at, array->count * item_size);
}

/* Copied texts lie end to end, so that a source that was in one place stays so. */
static void keep_texts(hf_corpus_build *build) {
    uint64_t size = 0;
    for (size_t i = 0; i < build->kept_shards.count; i++)
        size += build->kept_shards.items[i].size;
    if (build->builder->file.grown) {
        build->reused_bytes += size;
        return;
    }
    uint64_t at = hf_file_reserve(&build->builder->file, size);
    for (size_t i = 0; i < build->kept_shards.count; i++) {
        hf_shard_record *record = &build->kept_shards.items[i];
        copy_bytes(build, record->text_at, at, record->size);
        record->text_at = at;
        at += record->size;
    }
}

/* Lists the shard's extents that were not kept. Returns their number. */
static size_t list_dropped(const hf_corpus_build *build, const hf_shard *shard,
                           hf_text_range *ranges) {
    size_t count = 0, number;
    for (size_t i = 0; i < shard->record.extent_count; i++) {
        const hf_extent_record *extent = hf_extent_in(build->old, shard, i, &number);
        if (!hf_expect_undamaged(build, extent != NULL) || !extent)
            return 0;
        if (!build->is_extent_kept[number])
            ranges[count++] = (hf_text_range){extent->start, extent->start + extent->size};
    }
    return count;
}

static size_t bits_size(size_t rows) {
    return (size_t)hf_groups_for(rows, 64) * sizeof(uint64_t);
}

static void keep_shard(void *context, size_t number, uint8_t *room, hf_memory *memory) {
    hf_corpus_build *build = context;
    if (build->kept_as[number] == NOT_KEPT)
        return;
    const hf_shard *shard = &build->old->shards[number];
    hf_shard_record *record = &build->kept_shards.items[build->kept_as[number]];
    keep_array(build, &record->data, 1);
    keep_array(build, &record->minima, sizeof(uint32_t));
    hf_text_range *ranges = hf_allocate(memory, record->extent_count, sizeof *ranges);
    size_t count = ranges ? list_dropped(build, shard, ranges) : 0;
    if (count == 0) {
        keep_array(build, &record->dead, 1);
        return;
    }
    uint64_t *bits = memset(room, 0, bits_size(shard->rows));
    if (hf_expect_undamaged(build, hf_mark_dead_rows(shard, bits) &&
                                       build->kind->mark_rows(shard, ranges, count, bits)))
        record->dead = hf_write_dead_rows(&build->builder->file, bits, shard->rows, memory);
}

void hf_carry_shards_over(hf_corpus_build *build) {
    hf_memory *memory = &build->builder->memory;
    size_t count = build->old->shard_count;
    uint64_t *live = hf_allocate(memory, count, sizeof *live);
    build->kept_as = hf_allocate(memory, count, sizeof *build->kept_as);
    if (hf_file_note(&build->builder->file, memory->status) != HF_OK)
        return;
    for (size_t i = 0; i < build->extents.count; i++) {
        const hf_extent_draft *draft = &build->extents.items[i];
        if (draft->is_old)
            live[draft->record.shard] += draft->record.size + UINT64_C(1); /* and a separator */
    }
    choose_kept(build, live);
    sort_anew(build);
    if (build->kind->has_plain_text && hf_build_is_sound(build))
        keep_texts(build);
    size_t most_rows = 0;
    for (size_t i = 0; i < count; i++)
        most_rows = hf_max(most_rows, build->old->shards[i].rows);
    hf_run_jobs(build->builder, count, bits_size(most_rows), keep_shard, build);
}
