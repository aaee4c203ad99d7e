/* The search for a set, a window of starts at a time. The tiers' filters mark candidates, which are
 * then looked up. The automaton takes over when that costs more than the budget, and where most
 * starts match. */
#include "engines/multi/set.h"

#include "engines/capitals.h"
#include "engines/multi/automaton.h"
#include "engines/multi/tuning.h"
#include "engines/multi/window.h"

HF_INLINE void filter_tier(const hf_window *window, size_t index, const uint8_t *text,
                           hf_marks *marks) {
    const hf_search *search = window->search;
    const hf_kernels *kernels = search->searcher->kernels;
    const hf_tier *tier = &window->set->tiers[index];
    if (tier->shuffle)
        kernels->shuffle(tier->shuffle, text, window->starts, marks);
    else if (tier->chain.slots)
        kernels->chain(&tier->chain, text, window->starts, marks);
    else
        kernels->hashed(&tier->hashed, text, window->starts, &hf_set_state_of(search)->pause[index],
                        marks);
}

/* Returns whether any start is a candidate. */
HF_INLINE bool filter_window(const hf_window *window, hf_marks *tiers) {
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

static size_t count_marks(const hf_marks *tiers, size_t tier_count) {
    size_t count = 0;
    for (const hf_marks *tier = tiers; tier < tiers + tier_count; tier++)
        for (uint64_t left = tier->summary; left; left &= left - 1)
            count += hf_count_bits(tier->words[hf_lowest_bit(left)]);
    return count;
}

/* A search by line goes without filters once most of their candidates lie in lines that have
 * matched already. */
static void review_lines(const hf_window *window, const hf_marks *tiers, bool is_done) {
    hf_set_state *state = hf_set_state_of(window->search);
    if (state->unfiltered) {
        state->unfiltered = is_done;
        state->filtering_left = is_done ? 0 : HF_SHORT_CUT_PAUSE;
    } else if (state->filtering_left > 0) {
        state->filtering_left--;
    } else if (window->set->openings) {
        size_t marked = count_marks(tiers, window->set->tier_count);
        state->unfiltered = hf_filter_is_idle(marked, window->lookups, window->starts);
    }
}

/* Any other search leaves text in which most starts match to the automaton. Such text may come in
 * bursts, as zeros do in a program. So a stretch is about as long as the dense text before it.
 * A text that is dense from its start is credited with one stretch, as it may be short. */
static void review_density(const hf_window *window, size_t passed) {
    hf_set_state *state = hf_set_state_of(window->search);
    if (state->linear_left || passed < HF_FEWEST_DENSE_STARTS)
        return;
    if (!hf_lookups_are_dense(window->lookups, passed)) {
        state->dense_starts = 0;
        return;
    }
    state->dense_starts += passed;
    if (hf_automaton_pays(window->search->searcher, window->lookups) &&
        state->dense_starts >= HF_SHORTEST_DENSE_STRETCH) {
        state->linear_left = hf_min(state->dense_starts, HF_LONGEST_DENSE_STRETCH);
        state->dense_starts = 2 * state->linear_left;
        state->window = HF_DENSE_TRIAL;
    }
}

/* Returns how many of the starts are left. */
HF_INLINE size_t clear_of_capitals(hf_search *search, size_t starts) {
    if (!hf_must_watch_capitals(search))
        return starts;
    hf_stay_clear_of_capitals(search, search->position + starts + search->searcher->longest);
    return hf_min(starts, search->limit - search->position);
}

HF_INLINE void search_window(hf_search *search, const hf_set *set, size_t starts) {
    const hf_searcher *searcher = search->searcher;
    hf_set_state *state = hf_set_state_of(search);
    hf_window window = {.search = search, .set = set, .from = search->position, .starts = starts};
    hf_marks tiers[HF_MOST_TIERS];
    /* The shuffle filter is as fast as a look for capitals, so it does most of that itself. */
    bool shuffles = set->tiers[0].shuffle && !state->unfiltered;
    if (!shuffles && (window.starts = clear_of_capitals(search, starts)) == 0)
        return;
    bool has_candidates = state->unfiltered || filter_window(&window, tiers);
    if (shuffles && tiers[0].is_ascii)
        hf_pass_over_capitals(search, window.from + starts);
    if (shuffles)
        window.starts = clear_of_capitals(search, starts);
    if (!has_candidates || window.starts == 0) {
        search->position += window.starts;
        state->dense_starts = 0;
        state->debt = hf_excess(state->debt, window.starts);
        return;
    }
    window.work = state->debt;
    window.credit = hf_set_credit(hf_total_size(&searcher->keys));
    window.debt_limit = hf_debt_limit(searcher->longest);
    bool is_done =
        state->unfiltered ? hf_settle_unfiltered(&window) : hf_settle_marked(&window, tiers);
    if (is_done)
        search->position = hf_max(search->position, window.from + window.starts);
    size_t passed = hf_min(search->position - window.from, HF_SET_WINDOW);
    state->debt = hf_excess(window.work, passed * window.credit);
    if (!search->by_line)
        review_density(&window, passed);
    else if (state->unfiltered || hf_lines_are_worth_review(window.lookups, window.starts))
        review_lines(&window, tiers, is_done);
}

static size_t first_window(const hf_search *search, const hf_set *set) {
    return search->wants_one  ? set->first_window_for_one
           : search->callback ? HF_FIRST_WINDOW
                              : HF_SET_WINDOW;
}

void hf_set_run(hf_search *search) {
    const hf_searcher *searcher = search->searcher;
    const hf_set *set = searcher->tables;
    hf_set_state *state = hf_set_state_of(search);
    if (hf_claim_state(search) == HF_STATE_UNSET)
        *state =
            (hf_set_state){.window = first_window(search, set),
                           .batch = hf_first_batch(searcher->longest),
                           .dense_starts = HF_SHORTEST_DENSE_STRETCH,
                           .linear_left = searcher->engine == HF_ENGINE_BACKWARD ? SIZE_MAX : 0};
    size_t shortest = set->empty_pattern != HF_NO_PATTERN ? 0 : set->tiers[0].lengths.shortest;
    while (search->position < search->limit && search->status == HF_OK) {
        size_t starts = search->limit - search->position;
        size_t fitting = hf_excess(search->size + 1 - search->position, shortest);
        if (state->linear_left) {
            starts =
                clear_of_capitals(search, hf_min(starts, hf_automaton_starts(searcher->longest)));
            if (starts == 0 || hf_should_wait(search))
                return;
            hf_automaton_run(search, starts);
        } else if (fitting > 0) {
            starts = hf_min(hf_min(starts, fitting), state->window);
            state->window = hf_min(state->window * 2, HF_SET_WINDOW);
            search_window(search, set, starts);
        } else { /* only a spelling with a shorter capital could fit */
            search->position += clear_of_capitals(search, starts);
        }
    }
}
