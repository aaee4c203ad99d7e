#include "engines/single/unfolded.h"

#include "engines/capitals.h"
#include "engines/single/tuning.h"

/* The bytes from `from` on, before `to`, that have the same size in every spelling. */
static size_t steady_bytes(const uint8_t *pattern, size_t from, size_t to) {
    size_t at = from;
    while (at < to && pattern[at] != 'k' && pattern[at] != 's')
        at++;
    return at - from;
}

static bool are_steady(const hf_probes *probes, const uint8_t *pattern) {
    size_t first = SIZE_MAX, end = 0;
    for (unsigned i = 0; i < probes->count; i++) {
        first = hf_min(first, probes->offset[i]);
        end = hf_max(end, probes->offset[i] + 1);
    }
    return end <= HF_RANKED_SPAN && steady_bytes(pattern, first, end) == end - first;
}

void hf_rank_steady_offsets(hf_ranking *steady, const uint8_t *pattern, size_t size) {
    size_t span = hf_min(size, HF_RANKED_SPAN), best = 0, longest = 0;
    for (size_t at = 0, length; at < span; at += length + 1)
        if ((length = steady_bytes(pattern, at, span)) > longest) {
            best = at;
            longest = length;
        }
    if (longest < HF_SHORTEST_STEADY)
        return;
    hf_rank_offsets(steady, pattern + best, longest, true);
    for (unsigned i = 0; i < steady->count; i++)
        steady->offset[i] += best;
    for (unsigned i = 0; i < steady->initial.count; i++)
        steady->initial.offset[i] += best;
    steady->pattern = pattern;
    steady->size = size;
    steady->first = best;
    steady->end = best + longest;
}

/* An occurrence with capitals in it makes steady probes pass at a start that is later than its own,
 * by two bytes for each capital at most. That start may also lie just after the run. */
static void look_around_candidates(hf_search *search, const hf_filter_run *run) {
    size_t m = search->searcher->longest;
    for (const hf_group *group = run->groups; group < run->groups + run->count; group++) {
        hf_pass_over_capitals(search, hf_excess(group->at, 2 * m));
        hf_stay_clear_of_capitals(search, group->at + 64 + m);
    }
    hf_pass_over_capitals(search, hf_excess(run->from, 2 * m));
}

void hf_rule_out_capitals(hf_search *search, const hf_probes *probes, hf_filter_run *run,
                          bool skipping) {
    if (!run->beyond_ascii && skipping) {
        hf_pass_over_capitals(search, run->from);
        return;
    }
    if (!run->beyond_ascii) {
        hf_stay_clear_of_capitals(search, search->position + run->seen_offset);
        hf_pass_over_capitals(search, run->from + run->seen_offset);
    } else if (!skipping && are_steady(probes, search->searcher->keys.bytes)) {
        look_around_candidates(search, run);
    }
    hf_stay_clear_of_capitals(search, run->from + search->searcher->longest - 1);
    if (search->limit >= run->from)
        return;
    run->from = search->limit;
    for (hf_group *group = run->groups; group < run->groups + run->count; group++)
        group->starts &= hf_low_bits(hf_excess(search->limit, group->at));
}
