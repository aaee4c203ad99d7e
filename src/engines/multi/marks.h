/* How a set's filter answers: with a bit for each start of a window. */
#ifndef HF_ENGINES_MULTI_MARKS_H
#define HF_ENGINES_MULTI_MARKS_H

#include "base/bytes.h"

enum {
    /* The most starts that a filter takes at once. */
    HF_SET_WINDOW = 64 * 64,
    /* A filter works in whole vectors, so it may read this many bytes past the last start (or for
     * the hashed filter, past that start's window). Near the end of the text it is given a padded
     * copy. That spares every filter a slow loop for the last few starts. */
    HF_FILTER_OVERREAD = 128,
};

/* Bit i of words[g] is set if start 64g + i passed. A filter sets every word that has a start in
 * it. It may also mark places after the last start, in the last of those words. */
typedef struct hf_marks {
    uint64_t summary; /* bit g is set if words[g] is not 0 */
    bool is_ascii;    /* the shuffle filter alone sets this, if no start is at a byte above 127 */
    uint64_t words[HF_SET_WINDOW / 64];
} hf_marks;

static inline size_t hf_mark_words(size_t starts) {
    return (starts + 63) / 64;
}

static inline bool hf_is_marked(const hf_marks *marks, size_t start) {
    return marks->words[start / 64] >> start % 64 & 1;
}

/* The first marked start from `at` on, or HF_SET_WINDOW. It takes no unpredictable branch. */
HF_INLINE size_t hf_next_mark(const hf_marks *marks, size_t at) {
    size_t word = at / 64;
    uint64_t here = marks->words[word] & UINT64_MAX << at % 64;
    uint64_t later = marks->summary & (UINT64_MAX - 1) << word;
    uint64_t possible = later | (uint64_t)(here != 0) << word;
    if (!possible)
        return HF_SET_WINDOW;
    word = hf_lowest_bit(possible);
    return word * 64 + hf_lowest_bit(here | (marks->words[word] & ((uint64_t)(here != 0) - 1)));
}

#endif
