/* An arena: allocations that count against one limit, and are freed together. */
#ifndef HF_BASE_MEMORY_H
#define HF_BASE_MEMORY_H

#include "base/bytes.h"
#include "hayfork.h"

typedef struct {
    struct hf_allocation *newest;
    uint64_t used, limit; /* a limit of 0 is none */
    hf_status status;     /* the first failure, after which nothing more is allocated */
} hf_memory;

/* The limit for further memory that shares this one's, when `elsewhere` bytes do so already. */
static inline uint64_t hf_memory_left(const hf_memory *memory, uint64_t elsewhere) {
    uint64_t used = memory->used + elsewhere;
    return !memory->limit ? 0 : memory->limit > used ? memory->limit - used : 1;
}

/* Whether to make a table that only serves speed. Under a limit, it may take a small part of what
 * is left, so that it never crowds out what a search needs. */
static inline bool hf_memory_can_spare(const hf_memory *memory, uint64_t bytes) {
    return !memory->limit || bytes <= hf_memory_left(memory, 0) / 16;
}

/* Zeroed, and aligned to a cache line. Null on failure. */
void *hf_allocate(hf_memory *memory, uint64_t count, size_t item_size);

/* Returns the array, moved if need be, with room for `needed` items. Null on failure. */
void *hf_grow(hf_memory *memory, void *array, size_t *capacity, size_t needed, size_t item_size);

/* Accepts null. */
void hf_release(hf_memory *memory, void *array);
void hf_release_all(hf_memory *memory);

/* An array outside any arena. It is not cleared, and is for free() to release. */
void *hf_allocate_unset(size_t count, size_t item_size);

static inline bool hf_is_same(hf_bytes a, hf_bytes b) {
    return a.size == b.size && (a.size == 0 || memcmp(a.data, b.data, a.size) == 0);
}

#endif
