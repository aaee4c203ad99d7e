#include "scan/tally.h"

static void evict(hf_tally_batch *batch, size_t slot) {
    uint32_t pattern = batch->recent[slot].pattern, count = batch->recent[slot].count;
    if (count == 0 || batch->has_stopped)
        return;
    if (batch->findings)
        batch->has_stopped =
            !hf_findings_add(batch->findings, (hf_finding){pattern, 0, count, HF_FOUND_TALLIED});
    else
        __atomic_fetch_add(&batch->totals[pattern], count, __ATOMIC_RELAXED);
    batch->recent[slot].count = 0;
}

bool hf_tally_add(hf_tally_batch *batch, uint32_t pattern) {
    size_t slot = pattern % HF_COUNT_OF(batch->recent);
    if (batch->recent[slot].pattern != pattern || batch->recent[slot].count == UINT32_MAX)
        evict(batch, slot);
    batch->recent[slot].pattern = pattern;
    batch->recent[slot].count++;
    batch->has_counted = true;
    return !batch->has_stopped;
}

bool hf_tally_flush(hf_tally_batch *batch) {
    for (size_t slot = 0; batch->has_counted && slot < HF_COUNT_OF(batch->recent); slot++)
        evict(batch, slot);
    return batch->has_counted;
}

uint64_t *hf_tally_begin(const hf_query *query, uint64_t *counts) {
    size_t given = hf_query_count(query), spellings = hf_spelling_count(query);
    if (given > 0)
        memset(counts, 0, given * sizeof *counts);
    return given > 0 && given == spellings ? counts : hf_new_array(spellings, sizeof *counts);
}

bool hf_repeats_spelling(const hf_query *query, uint32_t spelling) {
    for (uint32_t i = spelling;
         i-- > 0 && hf_given_pattern(query, i) == hf_given_pattern(query, spelling);)
        if (hf_first_equal_spelling(query, i) == hf_first_equal_spelling(query, spelling))
            return true;
    return false;
}

/* A matcher names the first of several equal patterns, so the others take that one's count. */
void hf_tally_end(const hf_query *query, uint64_t *totals, uint64_t *counts) {
    for (uint32_t i = 0, end = (uint32_t)hf_spelling_count(query); i < end; i++) {
        uint64_t count = totals[hf_first_equal_spelling(query, i)];
        if (totals == counts)
            counts[i] = count;
        else if (!hf_repeats_spelling(query, i))
            counts[hf_given_pattern(query, i)] += count;
    }
    if (totals != counts)
        free(totals);
}
