/* A binary heap of numbers, with the least first. It starts zeroed. */
#ifndef HF_INDEX_CORPUS_HEAP_H
#define HF_INDEX_CORPUS_HEAP_H

#include "base/memory.h"

typedef struct {
    uint64_t *items;
    size_t count, room;
} hf_heap;

/* Makes room for so many more. */
static inline bool hf_heap_reserve(hf_heap *heap, size_t count, hf_memory *memory) {
    heap->items =
        hf_grow(memory, heap->items, &heap->room, heap->count + count, sizeof *heap->items);
    return heap->items != NULL;
}

static inline void hf_heap_push(hf_heap *heap, uint64_t item) {
    size_t place = heap->count++;
    for (; place > 0 && heap->items[(place - 1) / 2] > item; place = (place - 1) / 2)
        heap->items[place] = heap->items[(place - 1) / 2];
    heap->items[place] = item;
}

static inline uint64_t hf_heap_pop(hf_heap *heap) {
    uint64_t *items = heap->items, least = items[0], last = items[--heap->count];
    size_t place = 0;
    for (size_t child; (child = 2 * place + 1) < heap->count; place = child) {
        child += items[child + 1] < items[child]; /* past the end lies `last`, which does no harm */
        if (items[child] >= last)
            break;
        items[place] = items[child];
    }
    items[place] = last;
    return least;
}

#endif
