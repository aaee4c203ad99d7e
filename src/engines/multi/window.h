/* One window of a search for a set. set.c filters it, and candidates.c looks up what passed. */
#ifndef HF_ENGINES_MULTI_WINDOW_H
#define HF_ENGINES_MULTI_WINDOW_H

#include "engines/multi/marks.h"
#include "engines/multi/set.h"

typedef struct {
    hf_search *search;
    const hf_set *set;
    size_t from, starts;
    size_t work;    /* the debt at `from`, and what look-ups have cost since */
    size_t lookups; /* starts that were looked up */
    size_t credit, debt_limit;
} hf_window;

/* Both report the matches from the search's position on. They return true if they dealt with the
 * whole window. Otherwise the position says how far they got. */

/* Looks up the starts that are marked, given the marks of each tier. */
bool hf_settle_marked(hf_window *window, const hf_marks *tiers);

/* For a search by line. Looks up every start that is among the set's `openings`, and gives up
 * when too many of those fail. Where most lines match early, that costs less than any filter. */
bool hf_settle_unfiltered(hf_window *window);

#endif
