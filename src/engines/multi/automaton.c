#include "engines/multi/automaton.h"

#include <stdlib.h>

#include "engines/multi/tuning.h"

HF_INLINE uint32_t read_byte(const hf_automaton *automaton, uint32_t state, const uint8_t *text,
                             size_t at, const hf_watch *watch) {
    state = hf_automaton_step(automaton, state, text[at]);
    hf_tell_align(watch, at);
    hf_tell_lookup(watch, "pattern", -1, state, (int32_t)automaton->states[state].longest);
    hf_tell_read(watch, at, state);
    return state;
}

/* Sets longest[i] to the longest pattern that starts at from + i, for the starts before `to`. */
HF_INLINE void read_backwards(const hf_automaton *automaton, const hf_search *search, size_t from,
                              size_t to, uint32_t *longest, const hf_watch *watch) {
    size_t at = hf_min(search->size, to - 1 + search->searcher->longest);
    uint32_t state = 0;
    if (at < to) /* only an empty pattern can start at the last offset */
        longest[at - from] = automaton->states[0].longest;
    for (; at > to; at--)
        state = read_byte(automaton, state, search->text, at - 1, watch);
    for (; at > from; at--) {
        state = read_byte(automaton, state, search->text, at - 1, watch);
        longest[at - 1 - from] = automaton->states[state].longest;
    }
}

static void offer_patterns(const hf_automaton *automaton, hf_search *search, hf_choice *choice,
                           uint32_t longest, uint32_t *chain) {
    const hf_patterns *patterns = &search->searcher->keys;
    bool wants_all = search->overlaps && !search->by_line;
    bool wants_first = search->searcher->rule == HF_RULE_FIRST && !search->by_line;
    size_t count = 0;
    for (hf_prefix_walk walk = {longest, longest}; walk.pattern != HF_NO_PATTERN;
         hf_next_prefix(automaton, patterns, &walk)) {
        if (wants_first && walk.anchor != longest) {
            chain[count++] = automaton->earliest[longest];
            break;
        }
        if (!hf_may_end_at(search, choice->start + hf_pattern_size(patterns, walk.pattern)))
            continue;
        chain[count++] = walk.pattern;
        if (!wants_all && !wants_first)
            break;
    }
    while (count-- > 0) {
        size_t size = hf_pattern_size(patterns, chain[count]);
        if (size >= choice->offered && !hf_offer(search, choice, size, chain[count]))
            break;
    }
}

/* Room for the answers of a stretch, and for one start's chain of patterns. */
typedef struct {
    const hf_automaton *automaton;
    uint32_t *answers, *chain;
    uint32_t nearby[2 * HF_AUTOMATON_STARTS];
} automaton_workspace;

static bool open_workspace(automaton_workspace *workspace, hf_search *search, size_t starts) {
    search->status = hf_automaton_of(search->searcher, &workspace->automaton);
    if (search->status != HF_OK)
        return false;
    size_t needed = starts + workspace->automaton->longest_chain + 1;
    workspace->answers = needed <= HF_COUNT_OF(workspace->nearby)
                             ? workspace->nearby
                             : reallocarray(NULL, needed, sizeof(uint32_t));
    if (!workspace->answers) {
        search->status = HF_ERROR_NO_MEMORY;
        return false;
    }
    workspace->chain = workspace->answers + starts;
    return true;
}

static void close_workspace(automaton_workspace *workspace) {
    if (workspace->answers != workspace->nearby)
        free(workspace->answers);
}

void hf_automaton_run(hf_search *search) {
    size_t from = search->position;
    size_t starts = hf_min(search->limit - from, hf_automaton_starts(search->searcher->longest));
    automaton_workspace workspace;
    if (!open_workspace(&workspace, search, starts))
        return;
    HF_WATCHED(search->watch, read_backwards, workspace.automaton, search, from, from + starts,
               workspace.answers);
    while (search->position < from + starts && search->status == HF_OK) {
        uint32_t longest = workspace.answers[search->position - from];
        hf_choice choice = hf_begin_choice(search->position);
        if (longest != HF_NO_PATTERN && hf_may_start_at(search, choice.start))
            offer_patterns(workspace.automaton, search, &choice, longest, workspace.chain);
        hf_end_choice(search, &choice);
    }
    close_workspace(&workspace);
    hf_set_state *state = search->state;
    if (search->searcher->engine != HF_ENGINE_AHO_CORASICK)
        state->linear_left = hf_excess(state->linear_left, search->position - from);
}

void hf_automaton_settle_start(hf_search *search, hf_choice *choice) {
    automaton_workspace workspace;
    if (!open_workspace(&workspace, search, 1))
        return;
    workspace.answers[0] = HF_NO_PATTERN;
    read_backwards(workspace.automaton, search, choice->start, choice->start + 1, workspace.answers,
                   NULL);
    offer_patterns(workspace.automaton, search, choice, workspace.answers[0], workspace.chain);
    close_workspace(&workspace);
}
