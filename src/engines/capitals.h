/* Ignoring case without folding the text.
 *
 * The fast engines ignore the case of ASCII letters inside their own comparisons. That is enough
 * for most text, but some capitals lie beyond ASCII. For the pattern "kiss" they are the Kelvin
 * sign and the long s, and for "été" there is É. So an engine that is given unfolded text looks out
 * for those capitals as it goes. When it meets one, it lowers the search's limit to stay clear of
 * it. Its caller then folds the next stretch of text, and has the engine search the copy. */
#ifndef HF_ENGINES_CAPITALS_H
#define HF_ENGINES_CAPITALS_H

#include "engines/engine.h"

/* Passes the first two bytes of each character beyond ASCII that folds into one of a pattern's.
 * Other characters need no folding, as they match nothing either way. */
typedef struct hf_capitals {
    /* A quick test comes first: the first byte, masked, must be one of two leads. */
    uint8_t lead_mask, leads[2];
    /* Then some bit must survive look-ups of the low and the high half of each of the two bytes. */
    uint8_t halves[4][16];
} hf_capitals;

static inline bool hf_may_be_capital(const hf_capitals *capitals, const uint8_t *at) {
    return (capitals->halves[0][at[0] % 16] & capitals->halves[1][at[0] / 16] &
            capitals->halves[2][at[1] % 16] & capitals->halves[3][at[1] / 16]) != 0;
}

static inline bool hf_must_watch_capitals(const hf_search *search) {
    return search->is_unfolded && search->searcher->capitals;
}

/* Takes note that no capital before `to` can be part of a match. */
static inline void hf_pass_over_capitals(hf_search *search, size_t to) {
    search->plain_until = hf_max(search->plain_until, to);
}

/* Looks for capitals in the text before `to`, and reads no part of it twice. If it finds one, it
 * lowers the limit, so that no match that is left could reach it. */
static inline void hf_stay_clear_of_capitals(hf_search *search, size_t to) {
    const hf_searcher *searcher = search->searcher;
    to = hf_min(to, search->size);
    hf_pass_over_capitals(search, search->position);
    if (search->plain_until >= to)
        return;
    hf_group found = searcher->kernels->find_capitals(
        searcher->capitals, search->text, search->plain_until, hf_min(to + 1, search->size));
    search->plain_until = found.starts ? SIZE_MAX : to;
    if (found.starts) {
        size_t clear = hf_excess(found.at + hf_lowest_bit(found.starts) + 1, searcher->longest);
        search->limit = hf_min(search->limit, hf_max(clear, search->position));
    }
}

#endif
