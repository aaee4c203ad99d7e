/* The distinct trigrams of a text that arrives in pieces. The text is case-folded first, so that
 * one index serves searches with and without HF_IGNORE_CASE. */
#ifndef HF_INDEX_TRIGRAM_TRIGRAMS_H
#define HF_INDEX_TRIGRAM_TRIGRAMS_H

#include "index/file/format.h"

enum {
    HF_TRIGRAM_SLICE = 8192,
    HF_SEEN_WORDS = (1 << 24) / 32,
    /* A unit stops collecting at this many, and its list needs room for a slice more. */
    HF_MOST_TRIGRAMS = 1 << 19,
    HF_TRIGRAM_ROOM = HF_MOST_TRIGRAMS + 2 * HF_TRIGRAM_SLICE,
};

typedef struct {
    uint32_t *seen; /* HF_SEEN_WORDS, zeroed */
    uint32_t *list;
    size_t count;
    uint32_t recent; /* the last three bytes */
    uint8_t held[4]; /* a character that the last slice cut */
    size_t held_size;
    bool is_not_utf8;
} hf_trigram_collector;

void hf_collect_into(hf_trigram_collector *unit, uint32_t *list);

/* At most a slice. */
void hf_collect(hf_trigram_collector *unit, const uint8_t *text, size_t n);

/* Ends a unit of so many bytes, and returns the length of its list. */
size_t hf_end_collecting(hf_trigram_collector *unit, uint64_t bytes);

/* Lists up to `most` trigrams that the text around any occurrence of the pattern has. */
size_t hf_pattern_trigrams(const uint8_t *pattern, size_t m, uint32_t *list, size_t most);

#endif
