/* Sorts the suffixes of a text in linear time, by induced sorting (SA-IS, by Nong, Zhang and Chan).
 * A suffix that is a prefix of another comes before it. */
#ifndef HF_INDEX_SORTING_SUFFIX_SORT_H
#define HF_INDEX_SORTING_SUFFIX_SORT_H

#include "base/memory.h"

typedef struct {
    const void *symbols;
    size_t size;
    unsigned width;  /* of a symbol, in bytes: 1 or 2 */
    size_t alphabet; /* every symbol is below this */

    /* The array becomes final from its end. If this is not null, it is often told from where. */
    void (*on_final)(void *context, size_t first);
    void *context;
} hf_sorted_text;

static inline hf_sorted_text hf_text_of_bytes(const uint8_t *bytes, size_t size) {
    return (hf_sorted_text){.symbols = bytes, .size = size, .width = 1, .alphabet = 256};
}

/* Each fills an array with the starts of the suffixes, in order. The first takes texts of fewer
 * than 2^31 symbols. The array is nearly always all the room that they need; `memory` gives any
 * more, and holds the failure if they return false. */
bool hf_sort_suffixes(const hf_sorted_text *text, uint32_t *suffixes, hf_memory *memory);
bool hf_sort_many_suffixes(const hf_sorted_text *text, uint64_t *suffixes, hf_memory *memory);

#endif
