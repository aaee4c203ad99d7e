/* Runs the tiers' filters on a window of starts, and looks their candidates up in order. Hands over
 * to the automaton when looking up costs more than the budget, or when most starts match. */
#include "engines/multi/set.h"

#include "engines/capitals.h"
#include "engines/multi/automaton.h"
#include "engines/multi/marks.h"
#include "engines/multi/tuning.h"

/* The search of the starts [from, from + starts). */
typedef struct {
    hf_search *search;
    const hf_set *set;
    size_t from, starts;
    size_t work;    /* the debt at `from`, and what look-ups have cost since */
    size_t lookups; /* starts that were looked up */
    size_t credit, debt_limit;
} window_search;

static hf_set_state *state_of(const hf_search *search) {
    return search->state;
}

/* ---- Filtering ---- */

/* The table of a large set is far from the processor. Asking for all the candidates' buckets, then
 * for their entries, and then for their bytes, has those misses overlap. */
static HF_NOINLINE void prefetch_buckets(const hf_search *search, size_t tier, size_t starts,
                                         const hf_marks *marks) {
    const hf_table *table = &((const hf_set *)search->searcher->tables)->table;
    const hf_node *root = &table->nodes[tier];
    const uint8_t *text = search->text + search->position;
    const uint32_t *buckets[HF_MOST_PREFETCHED];
    size_t count = 0, room = search->size - search->position;
    starts = hf_min(starts, hf_excess(room + 1, root->key_end));
    for (size_t at = 0; at < starts && (at = hf_next_mark(marks, at)) < starts; at++) {
        if (count == HF_MOST_PREFETCHED)
            return;
        buckets[count] = table->buckets + hf_bucket_of(root, text + at, room - at, table->blur);
        hf_prefetch(buckets[count++]);
    }
    for (size_t i = 0; i < count; i++)
        hf_prefetch(table->entries + *buckets[i]);
    size_t last = table->entry_count - 1;
    for (size_t i = 0; i < count; i++) {
        const uint8_t *bytes = search->searcher->keys.bytes;
        hf_prefetch(bytes + table->entries[hf_min(buckets[i][0], last)].offset);
        hf_prefetch(bytes + table->entries[hf_min(buckets[i][1] - 1, last)].offset);
    }
}

HF_INLINE void filter_tier(const window_search *window, size_t index, const uint8_t *text,
                           hf_marks *marks) {
    const hf_search *search = window->search;
    const hf_kernels *kernels = search->searcher->kernels;
    const hf_tier *tier = &window->set->tiers[index];
    if (tier->shuffle.count) {
        kernels->shuffle(&tier->shuffle, text, window->starts, marks);
        return;
    }
    if (tier->chain.slots)
        kernels->chain(&tier->chain, text, window->starts, marks);
    else
        kernels->hashed(&tier->hashed, text, window->starts, &state_of(search)->pause[index],
                        marks);
    if (window->set->table.entry_count >= HF_CACHED_ENTRIES && marks->summary && !search->by_line &&
        tier->lengths.shortest <= HF_LONGEST_PREFETCHED_KEY)
        prefetch_buckets(search, index, window->starts, marks);
}

/* Marks the starts that any tier has. With an empty pattern, that is all of them. */
static void unite_marks(const window_search *window, const hf_marks *tiers, hf_marks *all) {
    uint64_t everywhere = window->set->empty_pattern != HF_NO_PATTERN ? UINT64_MAX : 0;
    size_t words = hf_mark_words(window->starts);
    all->summary = everywhere & hf_low_bits(words);
    for (size_t word = 0; word < words; word++)
        all->words[word] = everywhere;
    for (const hf_marks *tier = tiers; tier < tiers + window->set->tier_count; tier++) {
        all->summary |= tier->summary;
        for (uint64_t left = tier->summary; left; left &= left - 1)
            all->words[hf_lowest_bit(left)] |= tier->words[hf_lowest_bit(left)];
    }
}

/* ---- Looking up ---- */

static HF_NOINLINE void hand_over(hf_search *search, hf_choice *choice) {
    state_of(search)->linear_left = hf_linear_stretch(search->searcher->longest);
    hf_automaton_settle_start(search, choice);
}

/* Looks up one start in the tiers whose bits are set, and reports what the rule takes. Returns
 * whether the filters may go on. */
HF_INLINE bool settle_start(window_search *window, size_t start, unsigned tiers, bool caseless) {
    hf_search *search = window->search;
    const hf_set *set = window->set;
    if (!hf_may_start_at(search, start)) {
        search->position = start + 1;
        return true;
    }
    window->lookups++;
    size_t most_work = window->debt_limit + (start - window->from) * window->credit;
    hf_choice choice = hf_begin_choice(start);
    hf_lookup lookup = {.start = search->text + start,
                        .room = search->size - start,
                        .caseless = caseless,
                        .work = window->work};
    bool wants_more =
        set->empty_pattern == HF_NO_PATTERN || hf_offer(search, &choice, 0, set->empty_pattern);
    for (; tiers && wants_more; tiers &= tiers - 1) {
        const hf_node *root = &set->table.nodes[hf_lowest_bit(tiers)];
        if (root->key_end > lookup.room)
            break;
        hf_lookup_enter(&lookup, &set->table, root);
        for (const hf_entry *entry;
             wants_more &&
             (entry = hf_lookup_next(&lookup, &set->table, &search->searcher->keys, most_work));)
            wants_more = hf_offer(search, &choice, entry->size, entry->target);
    }
    window->work = lookup.work;
    bool is_over_budget = wants_more && lookup.work > most_work;
    if (HF_UNLIKELY(is_over_budget)) {
        hf_choice so_far = choice; /* a copy, so that `choice` can stay in registers */
        window->work = 0;
        hand_over(search, &so_far);
        choice = so_far;
    }
    hf_end_choice(search, &choice);
    return !is_over_budget && search->status == HF_OK;
}

/* `all` is the union of the tiers' marks. Returns whether it dealt with the whole window. */
HF_INLINE bool settle_marked(window_search *window, const hf_marks *tiers, const hf_marks *all,
                             bool has_one_tier, bool caseless) {
    hf_search *search = window->search;
    for (size_t at = 0; at < window->starts && (at = hf_next_mark(all, at)) < window->starts;
         at = search->position - window->from) {
        unsigned marking = has_one_tier;
        for (size_t i = 0; !has_one_tier && i < window->set->tier_count; i++)
            marking |= (unsigned)hf_is_marked(&tiers[i], at) << i;
        if (!settle_start(window, window->from + at, marking, caseless))
            return false;
    }
    return true;
}

/* Where line after line begins with a match, no filter is needed at all. */
static HF_NOINLINE bool settle_line_starts(window_search *window) {
    hf_search *search = window->search;
    unsigned tiers = (1U << window->set->tier_count) - 1;
    size_t end = window->from + window->starts;
    for (uint64_t count = search->count; search->position < end && search->count == count; count++)
        if (!settle_start(window, search->position, tiers, search->searcher->is_caseless))
            return false;
    return search->position >= end;
}

static HF_NOINLINE bool settle_window(window_search *given, const hf_marks *tiers) {
    window_search window = *given; /* no callback can change this copy */
    bool caseless = window.search->searcher->is_caseless, is_done;
    if (window.set->tier_count == 1 && window.set->empty_pattern == HF_NO_PATTERN) {
        is_done = caseless ? settle_marked(&window, tiers, tiers, true, true)
                           : settle_marked(&window, tiers, tiers, true, false);
    } else {
        hf_marks all;
        unite_marks(given, tiers, &all);
        is_done = caseless ? settle_marked(&window, tiers, &all, false, true)
                           : settle_marked(&window, tiers, &all, false, false);
    }
    *given = window;
    return is_done;
}

/* ---- Windows ---- */

/* Returns whether any start is a candidate. */
HF_INLINE bool filter_window(const window_search *window, hf_marks *tiers) {
    const hf_search *search = window->search;
    const hf_set *set = window->set;
    const uint8_t *text = search->text + window->from;
    size_t room = search->size - window->from;
    _Alignas(64) uint8_t padded[HF_SET_WINDOW + 2 * (HF_WINDOW_OFFSETS + HF_FILTER_OVERREAD) + 128];
    if (room < window->starts + set->overread) {
        search->searcher->kernels->copy_padded(text, room, set->overread, padded);
        text = padded;
    }
    uint64_t any = set->empty_pattern != HF_NO_PATTERN;
    for (size_t i = 0; i < set->tier_count; i++) {
        filter_tier(window, i, text, &tiers[i]);
        any |= tiers[i].summary;
    }
    return any != 0;
}

static void review_window(const window_search *window, uint64_t count_before) {
    hf_search *search = window->search;
    hf_set_state *state = state_of(search);
    size_t passed = hf_min(search->position - window->from, HF_SET_WINDOW);
    state->debt = hf_excess(window->work, passed * window->credit);
    state->lines_match = search->by_line && search->count > count_before &&
                         search->position >= window->from + window->starts;
    if (hf_lookups_are_dense(window->lookups, passed) && !state->linear_left &&
        hf_automaton_pays(search->searcher, window->lookups)) {
        state->linear_left = HF_DENSE_STRETCH;
        state->window = HF_DENSE_TRIAL;
    }
}

HF_INLINE void search_window(hf_search *search, const hf_set *set, size_t starts) {
    const hf_searcher *searcher = search->searcher;
    hf_set_state *state = state_of(search);
    window_search window = {
        .search = search, .set = set, .from = search->position, .starts = starts};
    hf_marks tiers[HF_MOST_TIERS];
    bool tries_line_starts = state->lines_match;
    if (!tries_line_starts && !filter_window(&window, tiers)) {
        search->position += starts;
        state->debt = hf_excess(state->debt, starts);
        return;
    }
    uint64_t count = search->count;
    window.work = state->debt;
    window.credit = hf_set_credit(hf_total_size(&searcher->keys));
    window.debt_limit = hf_debt_limit(searcher->longest);
    bool is_done = tries_line_starts ? settle_line_starts(&window) : settle_window(&window, tiers);
    review_window(&window, count);
    if (is_done)
        search->position = hf_max(search->position, window.from + starts);
}

static size_t first_window(const hf_search *search, const hf_set *set) {
    return search->wants_one  ? set->first_window_for_one
           : search->callback ? HF_FIRST_WINDOW
                              : HF_SET_WINDOW;
}

void hf_set_run(hf_search *search) {
    const hf_searcher *searcher = search->searcher;
    const hf_set *set = searcher->tables;
    hf_set_state *state = state_of(search);
    if (hf_claim_state(search) == HF_STATE_UNSET)
        *state = (hf_set_state){.window = first_window(search, set),
                                .linear_left =
                                    searcher->engine == HF_ENGINE_AHO_CORASICK ? SIZE_MAX : 0};
    size_t shortest = set->empty_pattern != HF_NO_PATTERN ? 0 : set->tiers[0].lengths.shortest;
    while (search->position < search->limit && search->status == HF_OK) {
        size_t most = state->linear_left ? hf_automaton_starts(searcher->longest) : state->window;
        if (hf_must_watch_capitals(search))
            hf_stay_clear_of_capitals(search, search->position + most + searcher->longest);
        size_t starts = hf_min(search->limit - search->position, most);
        size_t fitting = hf_excess(search->size + 1 - search->position, shortest);
        if (starts == 0 || (state->linear_left && hf_should_wait(search)))
            return;
        if (state->linear_left) {
            hf_automaton_run(search, starts);
        } else if (fitting > 0) {
            state->window = hf_min(state->window * 2, HF_SET_WINDOW);
            search_window(search, set, hf_min(starts, fitting));
        } else {
            search->position += starts;
        }
    }
}
