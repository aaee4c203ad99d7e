/* Sorts strings by their first eight bytes. */
#ifndef HF_INDEX_SORTING_KEYED_ITEMS_H
#define HF_INDEX_SORTING_KEYED_ITEMS_H

#include "base/bytes.h"

/* These may lie in an array that its owner takes for numbers. */
typedef struct __attribute__((may_alias)) {
    uint64_t key;          /* the string's first bytes as they lie in memory, and some padding */
    uint32_t size, number; /* for the caller; sorting only carries them along */
} hf_keyed_item;

/* Items with the same key keep their order. `spare` has room for as many. Each of the eight passes
 * moves them to the other array, so they end in `items`. */
static inline void hf_sort_by_key(hf_keyed_item *items, hf_keyed_item *spare, size_t count) {
    for (unsigned shift = 64; shift > 0;) {
        shift -= 8;
        size_t starts[257] = {0};
        for (size_t i = 0; i < count; i++)
            starts[(items[i].key >> shift & 255) + 1]++;
        for (size_t i = 1; i < 256; i++)
            starts[i] += starts[i - 1];
        for (size_t i = 0; i < count; i++)
            spare[starts[items[i].key >> shift & 255]++] = items[i];
        hf_keyed_item *sorted = spare;
        spare = items;
        items = sorted;
    }
}

#endif
