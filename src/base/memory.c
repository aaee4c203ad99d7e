#include "base/memory.h"

#include <stdlib.h>

#include "base/pages.h"

enum { CACHE_LINE = 64 };

/* Lies just before the array. */
typedef struct hf_allocation {
    struct hf_allocation *older;
    void *start;
    size_t bytes;
    bool mapped;
} allocation;

#ifdef __linux__
/* Huge pages make building and probing a large table about twice as fast. */
static allocation *map_huge(size_t bytes) {
    size_t padded = bytes + HF_HUGE_PAGE;
    uint8_t *start = mmap(NULL, padded, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (start == MAP_FAILED)
        return NULL;
    uint8_t *aligned = start + -(uintptr_t)start % HF_HUGE_PAGE;
    madvise(aligned, bytes, MADV_HUGEPAGE);
    allocation *made = (allocation *)(aligned + CACHE_LINE) - 1;
    *made = (allocation){NULL, start, bytes, true};
    return made;
}
#endif

static allocation *take_from_heap(size_t bytes) {
    uint8_t *start = calloc(bytes, 1);
    if (!start)
        return NULL;
    hf_prefault(start, bytes);
    allocation *made = (allocation *)(start + CACHE_LINE + -(uintptr_t)start % CACHE_LINE) - 1;
    *made = (allocation){NULL, start, bytes, false};
    return made;
}

static allocation *take(size_t bytes) {
#ifdef __linux__
    if (bytes >= HF_HUGE_PAGE)
        return map_huge(bytes);
#endif
    return take_from_heap(bytes);
}

static void give_back(const allocation *gone) {
#ifdef __linux__
    if (gone->mapped) {
        munmap(gone->start, gone->bytes + HF_HUGE_PAGE);
        return;
    }
#endif
    free(gone->start);
}

void *hf_allocate(hf_memory *memory, uint64_t count, size_t item_size) {
    if (memory->status != HF_OK)
        return NULL;
    bool fits = count <= SIZE_MAX / 2 / item_size;
    size_t bytes = fits ? (size_t)count * item_size + (size_t)2 * CACHE_LINE : SIZE_MAX / 2;
    if (memory->limit && memory->used + bytes > memory->limit) {
        memory->status = HF_ERROR_MEMORY_LIMIT;
        return NULL;
    }
    allocation *made = fits ? take(bytes) : NULL;
    if (!made) {
        memory->status = HF_ERROR_NO_MEMORY;
        return NULL;
    }
    made->older = memory->newest;
    memory->newest = made;
    memory->used += bytes;
    return made + 1;
}

void *hf_allocate_unset(size_t count, size_t item_size) {
    return count <= SIZE_MAX / item_size ? malloc(count * item_size) : NULL;
}

void *hf_grow(hf_memory *memory, void *array, size_t *capacity, size_t needed, size_t item_size) {
    if (array && needed <= *capacity)
        return array;
    size_t larger = hf_max(needed, *capacity + *capacity / 2);
    void *moved = hf_allocate(memory, larger, item_size);
    if (moved && array)
        memcpy(moved, array, *capacity * item_size);
    hf_release(memory, array);
    *capacity = moved ? larger : 0;
    return moved;
}

void hf_release(hf_memory *memory, void *array) {
    if (!array)
        return;
    allocation *gone = (allocation *)array - 1, **link = &memory->newest;
    while (*link != gone)
        link = &(*link)->older;
    *link = gone->older;
    memory->used -= gone->bytes;
    give_back(gone);
}

void hf_release_all(hf_memory *memory) {
    while (memory->newest)
        hf_release(memory, memory->newest + 1);
}
