/* One search in progress: the interface between the public calls and the engines.
 *
 * An engine reports the matches that start in [position, limit), in order. It may read all of
 * text[0, size). A stream moves the same search from piece to piece. */
#ifndef HF_ENGINES_ENGINE_H
#define HF_ENGINES_ENGINE_H

#include "matcher/matcher.h"
#include "matcher/plan.h"

typedef struct hf_search {
    const hf_matcher *matcher;
    const uint8_t *text;
    size_t size;
    size_t position; /* the next start to consider */
    size_t limit;    /* at most size + 1 */
    uint64_t base;   /* the offset of text[0] as the callback sees it */

    bool overlaps;
    bool by_line; /* one match settles a line, and is reported as ending where the line does */
    hf_callback callback; /* null to count only */
    void *context;
    uint64_t count;
    hf_status status;

    bool more_follows; /* a stream will bring more starts */

    hf_single_state single;
    hf_set_state set;
    hf_classic_state classic;
    const hf_watch *watch; /* null but in hf_trace */
} hf_search;

void hf_search_begin(hf_search *search, const hf_matcher *matcher);
void hf_search_end(hf_search *search);

/* Leaves the position at the limit or past it, unless the status is no longer HF_OK or the engine
 * chose to wait. */
void hf_search_run(hf_search *search);

/* The same, on text that needs no folding. */
void hf_run_engines(hf_search *search);

enum { HF_PROMPT_REACH = 64 };

/* For an engine that rereads the longest pattern's worth of text on each run: whether to wait for
 * enough starts to make that linear. */
static inline bool hf_should_wait(const hf_search *search) {
    size_t reach = hf_reach(search->matcher);
    return search->more_follows && reach > HF_PROMPT_REACH &&
           search->limit - search->position < reach;
}

/* Takes a match and moves the position past it. Returns whether to go on. */
HF_INLINE bool hf_report(hf_search *search, size_t start, size_t end, uint32_t pattern) {
    if (search->by_line) {
        const uint8_t *terminator =
            memchr(search->text + start, search->matcher->terminator, search->size - start);
        end = terminator ? (size_t)(terminator - search->text) : search->size;
        search->position = end + 1;
    } else {
        search->position = search->overlaps ? start + 1 : hf_max(end, start + 1);
    }
    search->count++;
    if (!search->callback)
        return true;
    hf_match match = {search->base + start, search->base + end, pattern};
    if (search->callback(&match, search->context) == 0)
        return true;
    search->status = HF_STOPPED;
    return false;
}

static inline bool hf_may_start_at(const hf_search *search, size_t at) {
    hf_edges edges = search->matcher->edges;
    return edges.kind == HF_ANYWHERE || hf_may_start(edges, search->text, search->size, at);
}

static inline bool hf_may_end_at(const hf_search *search, size_t at) {
    hf_edges edges = search->matcher->edges;
    return edges.kind == HF_ANYWHERE || hf_may_end(edges, search->text, search->size, at);
}

/* Reports an occurrence of the only pattern, if its edges allow. Returns whether to go on. */
HF_INLINE bool hf_take_occurrence(hf_search *search, size_t start, size_t end) {
    if (hf_may_start_at(search, start) && hf_may_end_at(search, end))
        return hf_report(search, start, end, 0);
    search->position = start + 1;
    return true;
}

/* Those of a group's `starts` that are at `position` or later. */
static inline uint64_t hf_starts_from(const hf_group *group, uint64_t starts, size_t position) {
    return starts & ~hf_low_bits(hf_excess(position, group->at));
}

#endif
