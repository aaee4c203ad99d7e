#include "index/corpus/count.h"

#include "index/corpus/batch.h"
#include "index/corpus/dead_rows.h"
#include "index/corpus/positions.h"
#include "index/corpus/seams.h"

typedef struct {
    const hf_corpus *corpus;
    const hf_bytes *patterns;
    size_t pattern_count;
    uint64_t *counts;
    bool stops_at_one; /* only for one pattern */
    size_t matched;    /* a prefix of it this long occurs */
} tally;

static bool has_enough(const tally *run) {
    return run->stops_at_one && *run->counts > 0;
}

static hf_status count_one_by_one(const tally *run, const hf_lookup *lookup, uint64_t *count) {
    hf_positions positions = {.corpus = run->corpus, .lookup = lookup};
    hf_status status = HF_OK;
    while (!has_enough(run) && (status = hf_next_position(&positions)) == HF_OK)
        ++*count;
    hf_positions_free(&positions);
    return status == HF_NOT_FOUND ? HF_OK : status;
}

/* Whether the rows of so much of the pattern may include occurrences that run over an extent's end.
 */
static bool may_span_extents(const tally *run, const hf_lookup *lookup, size_t size) {
    return run->corpus->kind->has_plain_text &&
           !(lookup->shard->record.marks & HF_SHARD_LACKS_SEPARATORS) &&
           memchr(lookup->pattern, HF_SEPARATOR, size);
}

static hf_status take_lookup(tally *run, const hf_lookup *lookup, uint64_t *count) {
    size_t live;
    if (run->stops_at_one && lookup->matched > run->matched &&
        lookup->shard->record.dead.count == 0 && !may_span_extents(run, lookup, lookup->matched))
        run->matched = lookup->matched;
    if (lookup->first >= lookup->end)
        return HF_OK;
    if (!hf_count_live_rows(lookup, &live))
        return HF_ERROR_DAMAGED;
    if (live > 0 && may_span_extents(run, lookup, lookup->m))
        return lookup->shard->record.marks & HF_SHARD_LACKS_TRUE_FF
                   ? HF_OK
                   : count_one_by_one(run, lookup, count);
    *count += live;
    return HF_OK;
}

/* All the patterns visit one shard before any visits the next. Its memory is then more often in the
 * caches, and so are the tables that map it. */
static hf_status count_in_shards(tally *run) {
    const hf_corpus *corpus = run->corpus;
    hf_lookup lookups[HF_MOST_LOOKUPS];
    hf_status status = HF_OK;
    for (size_t shard = 0, next = 0;
         shard < corpus->shard_count && status == HF_OK && !has_enough(run);) {
        size_t count = 0, pattern = next;
        for (; count < HF_MOST_LOOKUPS && shard < corpus->shard_count; count++) {
            hf_bytes bytes = run->patterns[next];
            lookups[count] = (hf_lookup){.shard = &corpus->shards[shard],
                                         .pattern = bytes.data,
                                         .m = bytes.size,
                                         .wants_matched = run->stops_at_one};
            next = next + 1 < run->pattern_count ? next + 1 : 0;
            shard += next == 0;
        }
        if (!corpus->kind->look_up(lookups, count))
            return HF_ERROR_DAMAGED;
        for (size_t i = 0; i < count && status == HF_OK; i++) {
            status = take_lookup(run, &lookups[i], &run->counts[pattern]);
            pattern = pattern + 1 < run->pattern_count ? pattern + 1 : 0;
        }
    }
    return status;
}

static int add_one(const hf_place *place, void *count) {
    (void)place;
    ++*(uint64_t *)count;
    return 0;
}

static int add_one_and_stop(const hf_place *place, void *count) {
    return !add_one(place, count);
}

static hf_status count_all(tally *run) {
    memset(run->counts, 0, run->pattern_count * sizeof *run->counts);
    hf_status status = count_in_shards(run);
    for (size_t i = 0;
         i < run->pattern_count && run->corpus->seam_count && status == HF_OK && !has_enough(run);
         i++) {
        hf_seam_search search = {.corpus = run->corpus,
                                 .pattern = run->patterns[i].data,
                                 .m = run->patterns[i].size,
                                 .callback = run->stops_at_one ? add_one_and_stop : add_one,
                                 .context = &run->counts[i]};
        status = hf_search_seams(&search, SIZE_MAX);
        hf_seam_search_free(&search);
    }
    return status == HF_STOPPED ? HF_OK : status;
}

/* Sorting only saves time, so a lack of memory for it is no failure. */
static hf_status count_in_order(tally run) {
    hf_memory memory = {0};
    hf_batch batch = hf_sort_batch(run.patterns, run.pattern_count, &memory);
    uint64_t *counts = hf_allocate(&memory, batch.count, sizeof *counts);
    tally sorted = {.corpus = run.corpus,
                    .patterns = batch.patterns,
                    .pattern_count = batch.count,
                    .counts = counts};
    hf_status status = count_all(counts ? &sorted : &run);
    for (size_t i = 0; counts && i < run.pattern_count; i++)
        run.counts[i] = counts[batch.listed_as[i]];
    hf_release_all(&memory);
    return status;
}

hf_status hf_index_count_each(const hf_index *index, const hf_bytes *patterns, size_t count,
                              uint64_t *counts) {
    if (count && (!patterns || !counts))
        return HF_ERROR_ARGUMENT;
    for (size_t i = 0; i < count; i++)
        if (!patterns[i].data || !patterns[i].size)
            return HF_ERROR_ARGUMENT;
    const hf_corpus *corpus;
    hf_status status = hf_corpus_of(index, &corpus);
    for (size_t first = 0; first < count && status == HF_OK; first += HF_LARGEST_BATCH) {
        tally run = {.corpus = corpus,
                     .patterns = patterns + first,
                     .pattern_count = hf_min(count - first, HF_LARGEST_BATCH)};
        run.counts = counts + first;
        status = run.pattern_count < HF_SMALLEST_BATCH ? count_all(&run) : count_in_order(run);
    }
    return status;
}

hf_status hf_index_count(const hf_index *index, const void *pattern, size_t m, uint64_t *out) {
    if (out)
        *out = 0;
    return hf_index_count_each(index, &(hf_bytes){pattern, m}, 1, out);
}

hf_status hf_probe(const hf_corpus *corpus, const uint8_t *pattern, size_t m, size_t *length) {
    uint64_t count;
    tally run = {corpus, &(hf_bytes){pattern, m}, 1, &count, true, 0};
    hf_status status = count_all(&run);
    *length = count ? m : hf_min(run.matched, m - 1);
    return status;
}
