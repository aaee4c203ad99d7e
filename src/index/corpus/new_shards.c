/* Gathers new text, cuts it into shards of one size, and has each sorted by a thread. */
#include "index/corpus/build.h"
#include "index/corpus/jobs.h"

/* Text written in whole huge pages can be mapped as such, which speeds look-ups by a fifth. */
enum { WRITTEN_AT_ONCE = 2 << 20 };

uint64_t hf_largest_new_shard(const hf_corpus_build *build) {
    const hf_index_options *options = &build->builder->options;
    uint64_t size = options->memory / 26 * 5 / options->threads + 1;
    return size < HF_LARGEST_SHARD ? size : HF_LARGEST_SHARD;
}

/* ---- The text that waits ---- */

static void write_buffer(hf_corpus_build *build) {
    hf_file_write(&build->builder->file, build->text_at + build->waiting_size - build->buffered,
                  build->buffer, build->buffered);
    build->buffered = 0;
}

/* How much more the buffer takes before it is written, or sorted. */
static size_t room_in_buffer(const hf_corpus_build *build) {
    if (build->kind->has_plain_text)
        return WRITTEN_AT_ONCE - (size_t)((build->text_at + build->waiting_size) % WRITTEN_AT_ONCE);
    uint64_t round = hf_largest_new_shard(build) * build->builder->options.threads;
    return (round < SIZE_MAX / 8 ? (size_t)round : SIZE_MAX / 8) - build->buffered;
}

static void append(hf_corpus_build *build, const uint8_t *text, size_t n) {
    hf_memory *memory = &build->builder->memory;
    size_t room = room_in_buffer(build), needed = build->buffered + n;
    if (needed > build->buffer_room)
        build->buffer = hf_grow(memory, build->buffer, &build->buffer_room,
                                hf_min(4 * needed, build->buffered + room), 1);
    if (hf_file_note(&build->builder->file, memory->status) != HF_OK)
        return;
    memcpy(build->buffer + build->buffered, text, n);
    build->buffered += n;
    build->waiting_size += n;
    if (build->kind->has_plain_text && n == room)
        write_buffer(build);
}

/* Returns the run that text from this place goes on with. Null after a failure. */
static hf_waiting_run *run_for(hf_corpus_build *build, hf_place place) {
    hf_waiting_run *last = build->runs.count ? &build->runs.items[build->runs.count - 1] : NULL;
    bool goes_on = last && last->place.source == place.source &&
                   last->place.offset + last->size == place.offset;
    if (last && !build->kind->has_plain_text && room_in_buffer(build) < (goes_on ? 1 : 2))
        hf_sort_new_text(build);
    else if (goes_on)
        return last;
    if (build->runs.count)
        append(build, &(uint8_t){HF_SEPARATOR}, 1);
    else
        build->text_at = build->builder->file.size;
    HF_APPEND(build, build->runs, ((hf_waiting_run){place, build->waiting_size, 0}));
    return hf_build_is_sound(build) ? &build->runs.items[build->runs.count - 1] : NULL;
}

void hf_add_new_text(hf_corpus_build *build, hf_place place, const uint8_t *text, size_t n) {
    for (hf_waiting_run *run; n > 0 && hf_build_is_sound(build) && (run = run_for(build, place));) {
        size_t size = hf_min(n, room_in_buffer(build));
        append(build, text, size);
        run->size += size;
        place.offset += size;
        text += size;
        n -= size;
    }
}

static void read_waiting(const hf_corpus_build *build, uint64_t start, size_t size,
                         uint8_t *bytes) {
    if (build->kind->has_plain_text)
        hf_file_read(&build->builder->file, build->text_at + start, bytes, size);
    else
        memcpy(bytes, build->buffer + start, size);
}

/* ---- Cutting it ---- */

typedef struct {
    hf_corpus_build *build;
    uint64_t shard_size; /* of all but the last */
    size_t first_shard;
    uint64_t kind_room; /* for the shard's kind; plain text comes after that */
} sorting;

/* Each thread gets as many shards as any other. */
static uint64_t choose_shard_size(const hf_corpus_build *build) {
    enum { FEW_SHARDS = 4 };
    uint64_t size = build->waiting_size, threads = build->builder->options.threads;
    uint64_t largest = hf_largest_new_shard(build), count = hf_groups_for(size, largest);
    uint64_t busy = size / build->kind->least_worthwhile; /* threads that could have a shard */
    busy = busy > FEW_SHARDS ? busy : FEW_SHARDS;
    busy = busy < size / HF_LEAST_SHARED_TEXT ? busy : size / HF_LEAST_SHARED_TEXT;
    if (count > threads)
        count = hf_round_up(count, threads);
    else if (count < busy)
        count = busy < threads ? busy : threads;
    if (build->kind->needs_more_memory && build->runs.count > 1 &&
        size / threads * 7 > largest * 5 &&
        build->kind->needs_more_memory(build->buffer, build->buffered))
        count *= 2;
    return hf_groups_for(size, count);
}

/* The text is no longer at hand when the seams are written, so their context is kept now. */
static size_t keep_edges(hf_corpus_build *build, const hf_extent_record *extent, uint64_t start) {
    const hf_index_builder *builder = build->builder;
    if (extent->offset == 0 && extent->source < builder->source_count &&
        extent->size == builder->sources[extent->source].size)
        return 0;
    hf_edges edges = {{0}, {0}};
    size_t size = hf_min(extent->size, HF_SEAM_CONTEXT);
    read_waiting(build, start, size, edges.head);
    read_waiting(build, start + extent->size - size, size, edges.tail + HF_SEAM_CONTEXT - size);
    HF_APPEND(build, build->edges, edges);
    return build->edges.count - 1;
}

static void cut_run(const sorting *plan, hf_waiting_run run) {
    hf_corpus_build *build = plan->build;
    while (run.size > 0 && hf_build_is_sound(build)) {
        uint64_t start = run.start % plan->shard_size, room = plan->shard_size - start;
        hf_extent_draft draft = {
            .record = {.offset = run.place.offset,
                       .source = (uint32_t)run.place.source,
                       .shard = (uint32_t)(plan->first_shard + run.start / plan->shard_size),
                       .start = (uint32_t)start,
                       .size = (uint32_t)(run.size < room ? run.size : room)}};
        draft.edges = keep_edges(build, &draft.record, run.start);
        HF_APPEND(build, build->extents, draft);
        run.place.offset += draft.record.size;
        run.start += draft.record.size;
        run.size -= draft.record.size;
    }
}

/* ---- Sorting it ---- */

/* How many runs start at or before this place in the waiting text. */
static size_t runs_through(const hf_corpus_build *build, uint64_t position) {
    size_t low = 0;
    for (size_t high = build->runs.count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (build->runs.items[middle].start <= position)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* Every run but the first has a separator before it. */
static void list_separators(const hf_corpus_build *build, uint64_t start, hf_shard_draft *draft) {
    size_t first = runs_through(build, start);
    draft->separator_count = runs_through(build, start + draft->size) - first;
    uint32_t *separators = hf_allocate(draft->memory, draft->separator_count, sizeof *separators);
    for (size_t i = 0; separators && i < draft->separator_count; i++)
        separators[i] = (uint32_t)(build->runs.items[first + i].start - 1 - start);
    draft->separators = separators;
}

static void sort_shard(void *context, size_t number, uint8_t *room, hf_memory *memory) {
    const sorting *plan = context;
    hf_corpus_build *build = plan->build;
    const hf_index_options *options = &build->builder->options;
    hf_shard_record *record = &build->new_shards.items[plan->first_shard + number];
    uint64_t start = number * plan->shard_size;
    size_t size = (size_t)record->size,
           groups = (size_t)hf_groups_for(size + build->kind->gives_ends, HF_ROWS_A_MINIMUM);
    hf_shard_draft draft = {.file = &build->builder->file,
                            .memory = memory,
                            .text = build->kind->has_plain_text ? room + plan->kind_room
                                                                : build->buffer + start,
                            .size = size,
                            .minima = hf_allocate(memory, groups, sizeof(uint32_t))};
    draft.room = room;
    list_separators(build, start, &draft);
    if (memory->status != HF_OK)
        return;
    if (build->kind->has_plain_text) {
        record->text_at = build->text_at + start;
        read_waiting(build, start, size, draft.text);
        bool has_true_ff = hf_memcount(draft.text, size, HF_SEPARATOR) > draft.separator_count;
        record->marks = (draft.separator_count ? 0U : HF_SHARD_LACKS_SEPARATORS) |
                        (has_true_ff ? 0U : HF_SHARD_LACKS_TRUE_FF);
    }
    record->data = build->kind->write(&draft);
    record->minima = hf_file_append(draft.file, draft.minima, groups, sizeof(uint32_t));
    if (options->on_sorted)
        options->on_sorted(size, options->context);
}

void hf_sort_new_text(hf_corpus_build *build) {
    if (build->waiting_size == 0 || !hf_build_is_sound(build))
        return;
    if (build->kind->has_plain_text) {
        write_buffer(build);
        hf_file_reserve(&build->builder->file, build->waiting_size);
    }
    sorting plan = {build, choose_shard_size(build), build->new_shards.count, 0};
    plan.kind_room = build->kind->room_for((size_t)plan.shard_size);
    uint64_t count = hf_groups_for(build->waiting_size, plan.shard_size);
    if (plan.first_shard + count > HF_MOST_SHARDS)
        hf_file_note(&build->builder->file, HF_ERROR_MEMORY_LIMIT);
    for (uint64_t left = build->waiting_size, size; left > 0 && hf_build_is_sound(build);
         left -= size) {
        size = left < plan.shard_size ? left : plan.shard_size;
        HF_APPEND(build, build->new_shards, ((hf_shard_record){.size = size}));
    }
    for (size_t i = 0; i < build->runs.count; i++)
        cut_run(&plan, build->runs.items[i]);
    hf_run_jobs(build->builder, (size_t)count,
                plan.kind_room + (build->kind->has_plain_text ? plan.shard_size : 0), sort_shard,
                &plan);
    build->waiting_size = build->buffered = build->runs.count = 0;
}
