/* After an update, the sources of several shards interleave. So their occurrences are merged, an
 * extent at a time, and a shard is only begun when its first extent has its turn. */
#include "index/corpus/locate.h"

#include "index/corpus/dead_rows.h"
#include "index/corpus/positions.h"
#include "index/corpus/seams.h"

typedef struct {
    hf_seam_search seams; /* it has the request */
    hf_lookup *lookups;
    hf_positions *shards;
    hf_heap turns; /* the extent of a shard's next occurrence, and in the low half the shard */
    hf_memory memory;
} merge;

static hf_status look_up_everywhere(merge *run) {
    const hf_corpus *corpus = run->seams.corpus;
    size_t count = corpus->shard_count;
    run->lookups = hf_allocate(&run->memory, count, sizeof *run->lookups);
    run->shards = hf_allocate(&run->memory, count, sizeof *run->shards);
    if (!hf_heap_reserve(&run->turns, count, &run->memory))
        return run->memory.status;
    for (size_t i = 0; i < count; i++)
        run->lookups[i] = (hf_lookup){
            .shard = &corpus->shards[i], .pattern = run->seams.pattern, .m = run->seams.m};
    for (size_t i = 0; i < count; i += HF_MOST_LOOKUPS)
        if (!corpus->kind->look_up(run->lookups + i, hf_min(count - i, HF_MOST_LOOKUPS)))
            return HF_ERROR_DAMAGED;
    for (size_t i = 0, live, first_extent; i < count; i++) {
        if (!hf_count_live_rows(&run->lookups[i], &live))
            return HF_ERROR_DAMAGED;
        if (live == 0 || corpus->shards[i].record.extent_count == 0)
            continue;
        if (!hf_extent_in(corpus, &corpus->shards[i], 0, &first_extent))
            return HF_ERROR_DAMAGED;
        run->shards[i] = (hf_positions){.corpus = corpus, .lookup = &run->lookups[i]};
        hf_heap_push(&run->turns, (uint64_t)first_extent << 32 | i);
    }
    return HF_OK;
}

/* Reports a shard's occurrences until another shard may have an earlier one. */
static hf_status take_turn(merge *run) {
    size_t number = (uint32_t)hf_heap_pop(&run->turns);
    hf_positions *shard = &run->shards[number];
    hf_status status = shard->stage == HF_NOT_BEGUN ? hf_next_position(shard) : HF_OK;
    for (; status == HF_OK; status = hf_next_position(shard)) {
        uint64_t turn = (uint64_t)shard->extent_number << 32 | number;
        if (run->turns.count > 0 && run->turns.items[0] < turn) {
            hf_heap_push(&run->turns, turn);
            return HF_OK;
        }
        if ((status = hf_search_seams(&run->seams, shard->extent_number)) != HF_OK)
            return status;
        if (run->seams.callback(&shard->place, run->seams.context))
            return HF_STOPPED;
    }
    hf_positions_free(shard);
    return status == HF_NOT_FOUND ? HF_OK : status;
}

static hf_status locate(hf_seam_search request) {
    merge run = {.seams = request};
    hf_status status = look_up_everywhere(&run);
    while (status == HF_OK && run.turns.count > 0)
        status = take_turn(&run);
    if (status == HF_OK)
        status = hf_search_seams(&run.seams, SIZE_MAX);
    for (size_t i = 0; run.shards && i < request.corpus->shard_count; i++)
        hf_positions_free(&run.shards[i]);
    hf_seam_search_free(&run.seams);
    hf_release_all(&run.memory);
    return status;
}

hf_status hf_index_locate(const hf_index *index, const void *pattern, size_t m,
                          int (*callback)(const hf_place *place, void *context), void *context) {
    hf_seam_search request = {.pattern = pattern, .m = m, .callback = callback, .context = context};
    hf_status status =
        pattern && m && callback ? hf_corpus_of(index, &request.corpus) : HF_ERROR_ARGUMENT;
    return status == HF_OK ? locate(request) : status;
}

static int keep_and_stop(const hf_place *place, void *out) {
    *(hf_place *)out = *place;
    return 1;
}

hf_status hf_find_first_place(const hf_corpus *corpus, const uint8_t *pattern, size_t m,
                              hf_place *place) {
    hf_status status = locate((hf_seam_search){
        .corpus = corpus, .pattern = pattern, .m = m, .callback = keep_and_stop, .context = place});
    return status == HF_STOPPED ? HF_OK : status == HF_OK ? HF_ERROR_DAMAGED : status;
}
