/* Many patterns in the order of their first bytes. Look-ups of neighbours then share much of their
 * memory, and a pattern that was given twice is usually listed once. */
#ifndef HF_INDEX_CORPUS_BATCH_H
#define HF_INDEX_CORPUS_BATCH_H

#include "base/memory.h"

/* Fewer are not worth sorting. More are sorted so many at a time, which bounds the memory. */
enum { HF_SMALLEST_BATCH = 512, HF_LARGEST_BATCH = 1 << 18 };

typedef struct {
    hf_bytes *patterns;
    size_t count;
    uint32_t *listed_as; /* for each that was given, its number among those */
} hf_batch;

/* A failure is left in `memory`. */
hf_batch hf_sort_batch(const hf_bytes *patterns, size_t count, hf_memory *memory);

#endif
