#include "scan/tally.h"

static void evict(hf_tally_batch *batch, size_t slot) {
    if (batch->recent[slot].count)
        __atomic_fetch_add(&batch->totals[batch->recent[slot].pattern], batch->recent[slot].count,
                           __ATOMIC_RELAXED);
    batch->recent[slot].count = 0;
}

void hf_tally_add(hf_tally_batch *batch, uint32_t pattern) {
    size_t slot = pattern % HF_COUNT_OF(batch->recent);
    if (batch->recent[slot].pattern != pattern || batch->recent[slot].count == UINT32_MAX)
        evict(batch, slot);
    batch->recent[slot].pattern = pattern;
    batch->recent[slot].count++;
}

bool hf_tally_flush(hf_tally_batch *batch) {
    bool held_any = false;
    for (size_t slot = 0; slot < HF_COUNT_OF(batch->recent); slot++) {
        held_any |= batch->recent[slot].count > 0;
        evict(batch, slot);
    }
    return held_any;
}

uint64_t *hf_tally_begin(const hf_query *query, uint64_t *counts) {
    size_t given = hf_query_count(query), spellings = hf_pattern_count(query->matcher);
    if (given > 0)
        memset(counts, 0, given * sizeof *counts);
    return given > 0 && given == spellings ? counts : hf_new_array(spellings, sizeof *counts);
}

/* A matcher names the first of several equal patterns, so the others take that one's count. */
void hf_tally_end(const hf_query *query, uint64_t *totals, uint64_t *counts) {
    for (uint32_t i = 0, end = (uint32_t)hf_pattern_count(query->matcher); i < end; i++) {
        uint64_t count = totals[hf_first_equal(query->matcher, i)];
        if (totals == counts)
            counts[i] = count;
        else
            counts[hf_given_pattern(query, i)] += count;
    }
    if (totals != counts)
        free(totals);
}
