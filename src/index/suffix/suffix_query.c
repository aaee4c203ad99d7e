/* A shard knows the occurrences that lie wholly in it. Those that cross its end are found by
 * searching the text around that, so a pattern may be of any length. */
#include "base/memory.h"
#include "index/suffix/shard.h"

typedef struct {
    const hf_index *index;
    const uint8_t *pattern;
    size_t m;
    bool may_span; /* it holds the separator, so each occurrence is checked against its source */
    bool wants_first;
    int (*callback)(const hf_place *place, void *context); /* null to count only */
    void *context;
    uint64_t count;

    uint64_t base;
    const hf_source_record *source; /* of the last occurrence */
    uint64_t source_number;
    hf_matcher *matcher; /* compiled when first needed */
    hf_status status;
} suffix_query;

/* Takes a position in the text. Returns whether to go on. */
static bool take(suffix_query *run, uint64_t position) {
    const hf_source_record *source = run->source;
    if (!run->callback && !run->may_span) {
        run->count++;
        return true;
    }
    if ((!source || position - source->start > source->size) &&
        !(source = run->source = hf_source_at(run->index, position, &run->source_number))) {
        run->status = HF_ERROR_DAMAGED;
        return false;
    }
    hf_place place = {run->source_number, position - source->start};
    if (run->m > source->size - place.offset)
        return true;
    run->count++;
    if (run->callback && run->callback(&place, run->context))
        run->status = HF_STOPPED;
    return run->status == HF_OK;
}

/* Returns the sorted copy, which is one half of `room`. */
static const uint32_t *sorted(const uint32_t *positions, size_t count, uint32_t *room) {
    for (unsigned shift = 0; shift < 32; shift += 8) {
        uint32_t *out = room + (shift / 8 % 2 ? count : 0), starts[257] = {0};
        for (size_t i = 0; i < count; i++)
            starts[(positions[i] >> shift & 255) + 1]++;
        for (size_t i = 1; i < 256; i++)
            starts[i] += starts[i - 1];
        for (size_t i = 0; i < count; i++)
            out[starts[positions[i] >> shift & 255]++] = positions[i];
        positions = out;
    }
    return positions;
}

static void take_range(suffix_query *run, const hf_shard_record *shard, size_t first,
                       size_t count) {
    const uint32_t *positions =
        hf_checked(run->index, shard->suffixes_at + (uint64_t)first * 4, (uint64_t)count * 4);
    hf_memory memory = {0};
    uint32_t least = UINT32_MAX, *room;
    if (!positions) {
        run->status = HF_ERROR_DAMAGED;
    } else if (run->wants_first && !run->may_span) {
        for (size_t i = 0; i < count; i++)
            least = positions[i] < least ? positions[i] : least;
        positions = &least;
        count = 1;
    } else if (run->callback && count > 1) {
        room = hf_allocate(&memory, count, 2 * sizeof *room);
        positions = room ? sorted(positions, count, room) : NULL;
        run->status = memory.status;
    }
    for (size_t i = 0; positions && i < count && take(run, shard->start + positions[i]);)
        i++;
    hf_release_all(&memory);
}

static int take_match(const hf_match *match, void *context) {
    suffix_query *run = context;
    return !take(run, run->base + match->start);
}

static void take_crossing(suffix_query *run, const hf_shard_record *shard) {
    hf_array all = run->index->header.text;
    uint64_t end = shard->start + shard->size;
    size_t before = hf_min(run->m - 1, (size_t)shard->size);
    size_t size = before + (all.count - end < run->m ? (size_t)(all.count - end) : run->m - 1);
    if (shard->ends_source || size < run->m)
        return;
    const uint8_t *text = hf_items(run->index, all, run->base = end - before, size, 1);
    hf_status status = text ? HF_OK : HF_ERROR_DAMAGED;
    if (text && !hf_memmem(text, size, run->pattern, run->m))
        return;
    hf_options options = HF_OPTIONS_INIT;
    options.rule = HF_RULE_ALL;
    if (text && !run->matcher)
        status = hf_compile(&(hf_bytes){run->pattern, run->m}, 1, &options, &run->matcher);
    if (status == HF_OK)
        status = hf_scan(run->matcher, text, size, take_match, run);
    if (status < 0)
        run->status = status;
}

static hf_status run_query(suffix_query *run) {
    run->status =
        run->pattern && run->m ? hf_expect_kind(run->index, HF_INDEX_SUFFIX) : HF_ERROR_ARGUMENT;
    if (run->status != HF_OK)
        return run->status;
    run->may_span = memchr(run->pattern, HF_SEPARATOR, run->m) != NULL;
    for (uint64_t i = 0; i < run->index->facts.parts && run->status == HF_OK; i++) {
        const hf_shard_record *shard = hf_shard(run->index, i);
        size_t first, end;
        if (!shard || !hf_shard_range(run->index, shard, run->pattern, run->m, &first, &end))
            run->status = HF_ERROR_DAMAGED;
        else if (!run->callback && !run->may_span)
            run->count += end - first;
        else if (first < end)
            take_range(run, shard, first, end - first);
        if (run->status == HF_OK)
            take_crossing(run, shard);
    }
    hf_free(run->matcher);
    return run->status;
}

hf_status hf_index_count(const hf_index *index, const void *pattern, size_t m, uint64_t *out) {
    if (!out)
        return HF_ERROR_ARGUMENT;
    suffix_query run = {.index = index, .pattern = pattern, .m = m};
    hf_status status = run_query(&run);
    *out = run.count;
    return status;
}

hf_status hf_index_locate(const hf_index *index, const void *pattern, size_t m,
                          int (*callback)(const hf_place *place, void *context), void *context) {
    suffix_query run = {
        .index = index, .pattern = pattern, .m = m, .callback = callback, .context = context};
    return callback ? run_query(&run) : HF_ERROR_ARGUMENT;
}

static int keep_and_stop(const hf_place *place, void *out) {
    *(hf_place *)out = *place;
    return 1;
}

hf_status hf_index_longest(const hf_index *index, const void *query, size_t m, size_t *length,
                           hf_place *place) {
    hf_status status = length && place && (query || !m) ? hf_expect_kind(index, HF_INDEX_SUFFIX)
                                                        : HF_ERROR_ARGUMENT;
    /* Doubling first keeps the cost to that of the answer, however long the query is. */
    size_t found = 0, missing = m + 1;
    while (status == HF_OK && missing - found > 1) {
        size_t size = hf_min(2 * found + 16, found + (missing - found) / 2);
        uint64_t count;
        status = hf_index_count(index, query, size, &count);
        *(count ? &found : &missing) = size;
    }
    if (status != HF_OK)
        return status;
    if ((*length = found) == 0)
        return HF_NOT_FOUND;
    status = run_query(&(suffix_query){.index = index,
                                       .pattern = query,
                                       .m = found,
                                       .wants_first = true,
                                       .callback = keep_and_stop,
                                       .context = place});
    return status == HF_STOPPED ? HF_OK : status == HF_OK ? HF_ERROR_DAMAGED : status;
}

hf_status hf_index_text(const hf_index *index, hf_place place, size_t n, const void **out) {
    hf_status status = out ? hf_expect_kind(index, HF_INDEX_SUFFIX) : HF_ERROR_ARGUMENT;
    if (status != HF_OK || place.source >= index->facts.sources)
        return status != HF_OK ? status : HF_ERROR_ARGUMENT;
    const hf_source_record *source = HF_ITEM(index, sources, hf_source_record, place.source);
    if (source && (place.offset > source->size || n > source->size - place.offset))
        return HF_ERROR_ARGUMENT;
    *out = source ? hf_items(index, index->header.text, source->start + place.offset, n, 1) : NULL;
    return *out ? HF_OK : HF_ERROR_DAMAGED;
}
