/* Runs the tiers' filters, looks their candidates up in order, and hands over to the automaton
 * when looking up costs more than the budget. */
#include "engines/multi/set.h"

#include "engines/multi/automaton.h"
#include "engines/multi/tuning.h"

/* One tier's candidates among the starts [from, to). */
typedef struct {
    size_t from, to;
    size_t next, count;
    bool unfiltered; /* every start is one, and none is listed */
    size_t failed;   /* look-ups among them */
    uint16_t starts[HF_SET_WINDOW + HF_LIST_SPARE];
} candidates;

typedef struct {
    hf_search *search;
    hf_set_state *state;
    const hf_set *set;
    const hf_patterns *patterns;
    size_t paid_until; /* the position up to which progress has been set against the debt */
    size_t credit, debt_limit;
    bool first_tier_suffices; /* it settled the last line */
    candidates tiers[HF_MOST_TIERS];
} set_run;

/* The table of a large set is far from the processor. Asking for all the candidates' buckets, then
 * for their entries, and then for their bytes, has those misses overlap. */
static void prefetch_buckets(const set_run *run, size_t tier) {
    const hf_table *table = &run->set->table;
    const candidates *list = &run->tiers[tier];
    const uint32_t *buckets[HF_MOST_PREFETCHED];
    if (table->entry_count < HF_CACHED_ENTRIES || list->count > HF_MOST_PREFETCHED)
        return;
    for (size_t i = 0; i < list->count; i++) {
        size_t start = list->from + list->starts[i];
        buckets[i] = table->buckets + hf_bucket_of(&table->nodes[tier], run->search->text + start,
                                                   run->search->size - start);
        hf_prefetch(buckets[i]);
    }
    for (size_t i = 0; i < list->count; i++)
        hf_prefetch(table->entries + *buckets[i]);
    size_t last = table->entry_count - 1;
    for (size_t i = 0; i < list->count; i++) {
        const uint8_t *bytes = run->patterns->bytes;
        hf_prefetch(bytes + table->entries[hf_min(buckets[i][0], last)].offset);
        hf_prefetch(bytes + table->entries[hf_min(buckets[i][1] - 1, last)].offset);
    }
}

/* Where most starts pass, and matches pass over most of those, filtering is the larger cost. */
static bool should_go_unfiltered(hf_set_state *state, size_t index, const candidates *last) {
    if (last->to == 0)
        return false;
    size_t starts = last->to - last->from;
    if (last->unfiltered && !hf_unfiltered_pays(last->failed, starts)) {
        state->filtering_left[index] = HF_RUN_PAUSE;
        return false;
    }
    if (state->filtering_left[index] > 0) {
        state->filtering_left[index]--;
        return false;
    }
    return last->unfiltered || hf_filter_is_idle(last->count, starts);
}

static void filter_window(set_run *run, size_t index, size_t from) {
    hf_search *search = run->search;
    const hf_kernels *kernels = search->searcher->kernels;
    const hf_tier *tier = &run->set->tiers[index];
    candidates *list = &run->tiers[index];
    size_t fitting = hf_min(search->limit, hf_excess(search->size + 1, tier->lengths.shortest));
    size_t starts = hf_min(hf_excess(fitting, from), run->state->window);
    assert(starts <= HF_SET_WINDOW); /* so the list has room, and 16 bits hold each start */
    list->unfiltered = should_go_unfiltered(run->state, index, list) && from + starts < fitting;
    list->from = from;
    list->to = from + starts < fitting ? from + starts : SIZE_MAX;
    list->next = list->count = list->failed = 0;
    run->state->window = hf_min(run->state->window * 2, HF_SET_WINDOW);
    if (starts == 0 || list->unfiltered)
        return;
    if (tier->shuffle.count && kernels->shuffle && starts >= 64) {
        list->count = kernels->shuffle(&tier->shuffle, search->text + from, starts, list->starts);
        return;
    }
    /* The filter loads whole words, so the text's last few starts pass untested. */
    size_t readable = hf_excess(search->size + 1 - from, hf_hashed_reach(&tier->hashed.shape));
    size_t tested = hf_min(starts, readable);
    if (tested > 0)
        list->count = kernels->hashed(&tier->hashed, search->text + from, tested,
                                      &run->state->run_pause[index], list->starts);
    while (tested < starts)
        list->starts[list->count++] = (uint16_t)tested++;
    if (tier->lengths.shortest <= HF_LONGEST_PREFETCHED_KEY)
        prefetch_buckets(run, index);
}

/* The tier's next candidate at `position` or later, or else where its filtered starts end. */
HF_INLINE size_t peek(set_run *run, size_t index, size_t position, bool *is_candidate) {
    candidates *list = &run->tiers[index];
    if (position >= list->to)
        filter_window(run, index, position);
    *is_candidate = list->unfiltered;
    if (list->unfiltered)
        return position;
    size_t next = list->next;
    while (next < list->count && list->from + list->starts[next] < position)
        next++;
    list->next = next;
    *is_candidate = next < list->count;
    return *is_candidate ? list->from + list->starts[next] : list->to;
}

/* Looks up one start in the tiers whose bits are set, and reports what the rule takes. */
HF_INLINE void settle_start(set_run *run, size_t start, unsigned tiers) {
    hf_search *search = run->search;
    const hf_table *table = &run->set->table;
    hf_set_state *state = run->state;
    assert(run->paid_until <= start && start < search->limit);
    if (!hf_may_start_at(search, start)) {
        search->position = start + 1;
        return;
    }
    state->debt =
        hf_excess(state->debt, hf_min(start - run->paid_until, state->debt) * run->credit);
    run->paid_until = start;

    hf_choice choice = hf_begin_choice(start);
    hf_lookup lookup = {
        .start = search->text + start, .room = search->size - start, .work = state->debt};
    bool wants_more = run->set->empty_pattern == HF_NO_PATTERN ||
                      hf_offer(search, &choice, 0, run->set->empty_pattern);
    for (; tiers && wants_more; tiers &= tiers - 1) {
        size_t tier = hf_lowest_bit(tiers), offered = choice.offered;
        hf_lookup_enter(&lookup, table, &table->nodes[tier]);
        for (const hf_entry *entry;
             wants_more &&
             (entry = hf_lookup_next(&lookup, table, run->patterns, run->debt_limit));)
            wants_more = hf_offer(search, &choice, entry->size, entry->target);
        run->tiers[tier].failed += choice.offered == offered;
    }
    state->debt = lookup.work;
    if (HF_UNLIKELY(wants_more && lookup.work > run->debt_limit)) {
        state->debt = 0;
        state->linear_left = hf_linear_stretch(search->searcher->longest);
        hf_automaton_settle_start(search, &choice);
    }
    hf_end_choice(search, &choice);
}

static bool may_go_on(const set_run *run) {
    const hf_search *search = run->search;
    return search->position < search->limit && search->status == HF_OK && !run->state->linear_left;
}

/* Where short patterns are on nearly every line, the other tiers need not be filtered at all. */
static void settle_lines_by_first_tier(set_run *run) {
    hf_search *search = run->search;
    while (run->first_tier_suffices && may_go_on(run)) {
        size_t line = search->position;
        bool is_candidate;
        size_t start = peek(run, 0, line, &is_candidate);
        run->first_tier_suffices =
            is_candidate &&
            !memchr(search->text + line, search->searcher->edges.terminator, start - line);
        if (!run->first_tier_suffices)
            return;
        uint64_t count = search->count;
        settle_start(run, start, 1);
        if (search->count == count) {
            search->position = run->paid_until = line;
            run->first_tier_suffices = false;
        }
    }
}

HF_INLINE void run_filters(set_run *run, size_t tier_count) {
    hf_search *search = run->search;
    bool has_empty = run->set->empty_pattern != HF_NO_PATTERN;
    while (may_go_on(run)) {
        size_t start = has_empty ? search->position : SIZE_MAX;
        unsigned tiers = 0;
        bool all_filtered = true; /* at `start` */
        for (size_t i = 0; i < tier_count; i++) {
            bool is_candidate;
            size_t next = peek(run, i, search->position, &is_candidate);
            if (next < start) {
                start = next;
                tiers = 0;
                all_filtered = true;
            }
            tiers |= (unsigned)(next == start && is_candidate) << i;
            all_filtered &= next > start || is_candidate;
        }
        if (!all_filtered || start >= search->limit) {
            search->position = hf_min(start, search->limit);
            continue;
        }
        uint64_t count = search->count;
        settle_start(run, start, tiers);
        if (tier_count > 1 && search->by_line && !has_empty) {
            run->first_tier_suffices = search->count > count && (tiers & 1);
            settle_lines_by_first_tier(run);
        }
    }
}

void hf_set_run(hf_search *search) {
    const hf_searcher *searcher = search->searcher;
    hf_set_state *state = search->state;
    if (hf_claim_state(search) == HF_STATE_UNSET)
        *state = (hf_set_state){.window = HF_FIRST_WINDOW,
                                .linear_left =
                                    searcher->engine == HF_ENGINE_AHO_CORASICK ? SIZE_MAX : 0};
    set_run run; /* too large to clear */
    run.state = state;
    run.search = search;
    run.set = searcher->tables;
    run.patterns = &searcher->keys;
    run.credit = hf_set_credit(hf_total_size(run.patterns));
    run.debt_limit = hf_debt_limit(searcher->longest);
    for (size_t i = 0; i < run.set->tier_count; i++)
        run.tiers[i].to = 0;

    while (search->position < search->limit && search->status == HF_OK) {
        run.paid_until = search->position;
        if (state->linear_left) {
            if (hf_should_wait(search))
                return;
            hf_automaton_run(search);
            continue;
        }
        if (run.set->tier_count == 1)
            run_filters(&run, 1);
        else
            run_filters(&run, run.set->tier_count);
        size_t passed = hf_min(search->position - run.paid_until, state->debt);
        state->debt = hf_excess(state->debt, passed * run.credit);
    }
}
