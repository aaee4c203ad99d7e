/* Runs a filter, confirms its candidates, tunes it by its misses, and hands over to Two-Way when
 * confirming costs more than the budget. */
#include "engines/single/single.h"

#include "engines/capitals.h"
#include "engines/single/unfolded.h"

/* What a search has learnt. It holds no positions, so a stream keeps it from piece to piece. */
typedef struct {
    hf_probes probes;
    size_t wanted;      /* groups to collect at once; starts low, as the caller may stop early */
    bool dense;         /* the last run found candidates in many groups */
    bool is_steady;     /* the probes come from the steady ranking */
    size_t skip_pause;  /* starts to go before skipping is tried again */
    size_t debt;        /* bytes compared that progress has not yet paid for */
    size_t linear_left; /* starts to go before the filter is tried again */
    size_t known;       /* leading bytes that Two-Way knows to match at the search's position */
    hf_two_way two_way;
} single_state;

HF_CHECK_STATE_FITS(single_state);

/* What one call has seen of the probes since they last changed. */
typedef struct {
    hf_misses misses;
    size_t cost;       /* of those misses, in short ones */
    size_t since;      /* the position at that change */
    size_t enough;     /* the cost that calls for a review */
    size_t paid_until; /* the position up to which progress has been set against the debt */
} probe_trial;

static const hf_single *tables_of(const hf_search *search) {
    return search->searcher->tables;
}

static single_state *state_of(const hf_search *search) {
    return search->state;
}

static const hf_ranking *ranking_of(const hf_search *search) {
    return state_of(search)->is_steady ? &tables_of(search)->steady : &tables_of(search)->ranking;
}

static void prepare_state(hf_search *search) {
    single_state *state = state_of(search);
    hf_state_status before = hf_claim_state(search);
    if (before != HF_STATE_CURRENT)
        state->known = 0;
    if (before != HF_STATE_UNSET)
        return;
    state->probes = tables_of(search)->ranking.initial;
    state->wanted = 1;
    state->dense = state->is_steady = false;
    state->skip_pause = state->debt = 0;
    state->linear_left = search->searcher->engine == HF_ENGINE_TWO_WAY ? SIZE_MAX : 0;
    state->two_way.pattern = NULL;
}

/* Whether the answer is the number of occurrences, wherever they are. */
static bool may_count_unseen(const hf_search *search) {
    return !search->callback && !search->by_line && search->searcher->edges.kind == HF_ANYWHERE &&
           (search->overlaps || tables_of(search)->never_overlaps);
}

/* After an occurrence of a periodic pattern, one more follows for each period that the text goes
 * on repeating. Counts those at once. */
static void count_repeats(hf_search *search, hf_cursor *cursor, size_t to) {
    size_t period = state_of(search)->two_way.shift;
    const uint8_t *unseen = search->text + cursor->start + cursor->known;
    size_t room = (to - cursor->start + period - 1) / period * period;
    size_t repeats = hf_common_prefix(unseen, unseen - period, room) / period;
    search->count += repeats;
    cursor->start += repeats * period;
}

static void run_two_way(hf_search *search, size_t to) {
    const hf_single *single = tables_of(search);
    single_state *state = state_of(search);
    if (!state->two_way.pattern) {
        state->two_way = single->two_way;
        if (!state->two_way.pattern)
            hf_two_way_prepare(&state->two_way, single->ranking.pattern, single->ranking.size);
    }
    size_t from = search->position, start;
    size_t stop = from + hf_min(to - from, state->linear_left);
    hf_cursor cursor = {from, state->known};
    while (hf_two_way_next(&state->two_way, search->text, stop, &cursor, &start, search->watch)) {
        if (!hf_take_occurrence(search, start, start + state->two_way.size))
            return;
        if (search->position > cursor.start)
            cursor = (hf_cursor){search->position, 0};
        else if (cursor.known && cursor.start < stop && may_count_unseen(search))
            count_repeats(search, &cursor, stop);
    }
    search->position = cursor.start;
    if (search->searcher->engine != HF_ENGINE_TWO_WAY)
        state->linear_left = hf_excess(state->linear_left, cursor.start - from);
    state->known = state->linear_left ? cursor.known : 0;
}

/* Returns whether the budget is spent. */
static bool charge(hf_search *search, probe_trial *trial, size_t start, size_t compared) {
    single_state *state = state_of(search);
    size_t m = search->searcher->longest;
    state->debt = hf_repay_debt(state->debt, start - trial->paid_until);
    trial->paid_until = start;
    if (state->debt <= hf_debt_limit(m)) {
        state->debt += compared;
        return false;
    }
    state->debt = 0;
    state->linear_left = hf_linear_stretch(m);
    /* The filter's next try should not fail in the same way. */
    if (trial->misses.count)
        hf_add_probe(&state->probes, ranking_of(search), &trial->misses, search->text);
    trial->misses.count = trial->cost = 0;
    return true;
}

/* Returns whether every candidate was dealt with. */
HF_INLINE bool confirm_with(hf_search *search, const hf_filter_run *run, probe_trial *trial,
                            bool exact, bool caseless, const hf_watch *watch) {
    const uint8_t *text = search->text, *pattern = tables_of(search)->ranking.pattern;
    size_t m = search->searcher->longest;
    for (const hf_group *group = run->groups; group < run->groups + run->count; group++) {
        uint64_t starts = hf_starts_from(group, group->starts, search->position);
        while (starts) {
            size_t start = group->at + hf_lowest_bit(starts);
            size_t agreed = exact ? m : hf_agreement(text + start, pattern, m, caseless);
            hf_tell_align(watch, start);
            hf_tell_compared(watch, start, 0, agreed, m);
            if (!exact && agreed > HF_FREE_COMPARISON && charge(search, trial, start, agreed)) {
                search->position = start;
                return false;
            }
            if (agreed < m) {
                trial->misses.start[trial->misses.count++ % HF_REMEMBERED_MISSES] = start;
                trial->misses.last_mismatch = agreed;
                trial->cost += hf_miss_cost(agreed);
                starts &= starts - 1;
            } else if (hf_take_occurrence(search, start, start + m)) {
                starts = hf_starts_from(group, starts, search->position);
            } else {
                return false;
            }
        }
    }
    return true;
}

static bool probes_are_exact(const hf_search *search) {
    return state_of(search)->probes.count == search->searcher->longest &&
           !tables_of(search)->blurs_others;
}

static bool confirm(hf_search *search, const hf_filter_run *run, probe_trial *trial) {
    if (probes_are_exact(search) && !search->watch)
        return confirm_with(search, run, trial, true, false, NULL);
    if (search->searcher->is_caseless)
        return confirm_with(search, run, trial, false, true, NULL);
    return HF_WATCHED(search->watch, confirm_with, search, run, trial, false, false);
}

static void review_probes(hf_search *search, probe_trial *trial, size_t to, bool skipping) {
    const hf_searcher *searcher = search->searcher;
    unsigned vector_bytes = searcher->kernels->vector_bytes;
    hf_probes *probes = &state_of(search)->probes;
    size_t here = hf_min(search->position, to), covered = here - trial->since;
    bool due = trial->cost >= trial->enough;
    if (!due && covered < HF_REVIEW_DISTANCE)
        return;

    unsigned before = probes->count;
    if (before == HF_MAX_PROBES && hf_filter_is_beaten(trial->cost, covered))
        state_of(search)->linear_left =
            hf_linear_stretch(searcher->longest + HF_BEATEN_BACKOFF * covered);
    if (due && hf_misses_matter(trial->cost, covered, vector_bytes))
        hf_add_probe(probes, ranking_of(search), &trial->misses, search->text);

    /* A skipping search probes too little of the text for a probe to cost anything. */
    if (!skipping && !hf_misses_flood(trial->cost, covered) && here >= HF_SAMPLE_STARTS) {
        bool dropped =
            hf_drop_probe(probes, searcher->kernels, search->text, here - HF_SAMPLE_STARTS, here);
        if (!dropped && !hf_probe_pays(trial->cost, covered, vector_bytes))
            probes->count = before;
    }
    if (due)
        trial->enough = hf_next_review(trial->enough);
    trial->misses.count = trial->cost = 0;
    trial->since = here;
}

static bool should_skip(const hf_search *search, size_t to) {
    const hf_searcher *searcher = search->searcher;
    size_t stride = tables_of(search)->skip.stride;
    if (stride == 0 || to - search->position < stride + 64)
        return false;
    /* Skipping looks for capitals only as far as a pattern that its grams cover could reach. */
    if (hf_must_watch_capitals(search) && searcher->longest >= stride + HF_GRAM_BYTES)
        return false;
    return searcher->engine == HF_ENGINE_SKIP && searcher->is_forced
               ? true
               : state_of(search)->skip_pause == 0 &&
                     hf_skip_pays(stride, stride, 0, state_of(search)->probes.count,
                                  searcher->kernels->vector_bytes);
}

static void run_filter(hf_search *search, probe_trial *trial, size_t to) {
    const hf_searcher *searcher = search->searcher;
    const hf_skip_table *table = &tables_of(search)->skip;
    single_state *state = state_of(search);
    size_t from = search->position;
    bool skipping = should_skip(search, to);

    hf_filter_run run;
    run.text = search->text;
    run.from = from;
    run.to = from + hf_min(to - from, hf_run_starts(skipping ? table->stride : 0));
    run.wanted = state->wanted;
    run.dense = state->dense;
    if (skipping)
        searcher->kernels->skip(table, &state->probes, &run);
    else
        searcher->kernels->probe(&state->probes, &run);
    if (hf_must_watch_capitals(search))
        hf_rule_out_capitals(search, &state->probes, &run, skipping);

    size_t misses_before = trial->misses.count;
    if (!confirm(search, &run, trial))
        return;
    search->position = hf_max(search->position, run.from);

    size_t covered = run.from - from;
    if (run.beyond_ascii && !state->is_steady && tables_of(search)->steady.count) {
        state->is_steady = true;
        state->probes = tables_of(search)->steady.initial;
    }
    state->dense = hf_is_dense(run.count, covered);
    /* Short runs while there are misses to learn from. */
    size_t most_wanted = trial->misses.count > misses_before ? trial->enough : HF_MAX_GROUPS;
    state->wanted = hf_min(state->wanted * 4, hf_min(most_wanted, HF_MAX_GROUPS));
    state->skip_pause = hf_excess(state->skip_pause, covered);
    if (skipping && run.probed >= HF_FIRST_REVIEW &&
        !hf_skip_pays(table->stride, covered, run.probed, state->probes.count,
                      searcher->kernels->vector_bytes))
        state->skip_pause = hf_skip_pause(covered);
    if (state->dense && run.count >= HF_FEWEST_DENSE_GROUPS && may_count_unseen(search) &&
        searcher->longest <= HF_COUNTED_LENGTH && !tables_of(search)->blurs_others)
        hf_probe_everything(&state->probes, &tables_of(search)->ranking);
    else
        review_probes(search, trial, to, skipping);
}

/* Probes that cover the whole pattern need no confirming, so their bits can simply be counted. */
static void count_unseen(hf_search *search, size_t to) {
    const hf_searcher *searcher = search->searcher;
    if (hf_must_watch_capitals(search)) {
        to = hf_min(to, search->position + HF_CHECKED_STARTS);
        hf_stay_clear_of_capitals(search, to + searcher->longest - 1);
        to = hf_min(to, search->limit);
    }
    search->count += searcher->kernels->count_probed(&state_of(search)->probes, search->text,
                                                     search->position, to);
    search->position = to;
}

static HF_NOINLINE void search_and_learn(hf_search *search, size_t to) {
    single_state *state = state_of(search);
    prepare_state(search);
    probe_trial trial;
    trial.misses.count = trial.cost = 0;
    trial.since = trial.paid_until = search->position;
    trial.enough = HF_FIRST_REVIEW;

    for (; search->position < to && search->status == HF_OK; to = hf_min(to, search->limit)) {
        if (state->linear_left && search->is_unfolded && search->searcher->is_caseless) {
            search->limit = search->position; /* Two-Way compares exactly */
        } else if (state->linear_left) {
            run_two_way(search, to);
            trial.since = trial.paid_until = search->position;
        } else if (probes_are_exact(search) && may_count_unseen(search)) {
            count_unseen(search, to);
        } else {
            run_filter(search, &trial, to);
        }
    }
    state->debt = hf_repay_debt(state->debt, search->position - trial.paid_until);
}

static void search_short_text(hf_search *search, size_t to) {
    const hf_searcher *searcher = search->searcher;
    if (search->state_status == HF_STATE_CURRENT)
        search->state_status = HF_STATE_MOVED;
    searcher->kernels->search_short[searcher->is_caseless](search, to);
}

void hf_single_run(hf_search *search) {
    size_t to = hf_min(search->limit, hf_excess(search->size + 1, search->searcher->longest));
    if (to <= search->position + HF_SHORT_STARTS && search->searcher->shortcut_tables &&
        !search->watch)
        search_short_text(search, to);
    else
        search_and_learn(search, to);
    search->position = hf_max(search->position, search->limit);
}
