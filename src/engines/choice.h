/* Applies the rule to the patterns that occur at one start. */
#ifndef HF_ENGINES_CHOICE_H
#define HF_ENGINES_CHOICE_H

#include "engines/engine.h"

typedef struct hf_choice {
    size_t start;
    size_t offered; /* patterns shorter than this have been */
    size_t size;
    uint32_t pattern; /* the best so far, if it is yet to be reported */
} hf_choice;

static inline hf_choice hf_begin_choice(size_t start) {
    return (hf_choice){start, 0, 0, HF_NO_PATTERN};
}

/* Patterns are offered shortest first. Returns whether longer ones matter. */
HF_INLINE bool hf_offer(hf_search *search, hf_choice *choice, size_t size, uint32_t pattern) {
    choice->offered = size + 1;
    if (!hf_may_end_at(search, choice->start, choice->start + size) ||
        hf_is_inside_number(search, choice->start, pattern))
        return true;
    if (search->overlaps && !search->by_line)
        return hf_report(search, choice->start, choice->start + size, pattern);
    if (search->searcher->rule != HF_RULE_FIRST || pattern < choice->pattern) {
        choice->size = size;
        choice->pattern = pattern;
    }
    return !search->by_line;
}

/* Moves the search past the start. */
HF_INLINE void hf_end_choice(hf_search *search, const hf_choice *choice) {
    if (choice->pattern != HF_NO_PATTERN && search->status == HF_OK)
        hf_report(search, choice->start, choice->start + choice->size, choice->pattern);
    else
        search->position = choice->start + 1;
}

#endif
