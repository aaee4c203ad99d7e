#include "io/mapping.h"

#include <errno.h>
#include <sys/resource.h>

#include "base/pages.h"

struct hf_bus_guard {
    _Atomic(uint8_t *) data; /* of the one mapping that it watches, or null */
    _Atomic size_t size;
    _Atomic bool has_failed;
};

hf_status hf_bus_guard_new(hf_bus_guard **out) {
    if (!out)
        return HF_ERROR_ARGUMENT;
    return (*out = calloc(1, sizeof **out)) ? HF_OK : HF_ERROR_NO_MEMORY;
}

/* This must stay safe to call from a signal handler. */
bool hf_bus_guard_handle(hf_bus_guard *guard, const void *address) {
    uint8_t *data = guard ? guard->data : NULL;
    if (!data || (uintptr_t)address - (uintptr_t)data >= guard->size)
        return false;
    int interrupted_errno = errno;
    guard->has_failed = true;
    void *zeros =
        mmap(data, guard->size, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1, 0);
    errno = interrupted_errno;
    return zeros != MAP_FAILED;
}

void hf_bus_guard_watch(hf_bus_guard *guard, const void *data, size_t n) {
    guard->size = 0;
    guard->data = (uint8_t *)data;
    guard->size = data ? n : 0;
    guard->has_failed = false;
}

bool hf_bus_guard_has_failed(const hf_bus_guard *guard) {
    return guard->has_failed;
}

void hf_bus_guard_free(hf_bus_guard *guard) {
    free(guard);
}

enum {
    /* No system's ordinary pages are larger than this. */
    LARGEST_PAGE = 64 << 10,
    /* Mapping beats reading if one fault brings in so much. */
    SAMPLE_SIZE = 512 << 10,
};

static void touch(const uint8_t *byte) {
    (void)*(const volatile uint8_t *)byte;
}

static long page_faults(void) {
    struct rusage usage;
    return getrusage(RUSAGE_THREAD, &usage) == 0 ? usage.ru_minflt + 2 * usage.ru_majflt : 0;
}

/* No call tells the size of the cache's pages, so the faults of a sample are counted. */
static bool has_large_pages_at(uint8_t *start) {
    unsigned char is_cached = 0;
    if (mincore(start, 1, &is_cached) != 0 || !(is_cached & 1))
        return false;
    long before = page_faults();
    for (size_t at = 0; at < SAMPLE_SIZE; at += SAMPLE_SIZE / 4)
        touch(start + at);
    long faults = page_faults() - before;
    madvise(start, SAMPLE_SIZE, MADV_DONTNEED);
    return faults == 1;
}

static bool has_mostly_large_pages(uint8_t *data, size_t size) {
    enum { SAMPLES = 7, MOST_MISSES = 2 };
    size_t misses = 0, places = size / SAMPLE_SIZE;
    for (size_t i = 1; i <= SAMPLES && misses <= MOST_MISSES; i++)
        misses += !has_large_pages_at(data + places * i / (SAMPLES + 1) * SAMPLE_SIZE);
    return misses <= MOST_MISSES;
}

/* A sparse file is faster to read, as its holes are skipped. */
static bool is_worth_trying(const hf_byte_source *source) {
    enum { LEAST_SIZE = 32 << 20 };
    const struct stat *status = &source->status;
    struct rlimit space;
    return !source->custom && source->start == 0 && S_ISREG(status->st_mode) &&
           status->st_size >= LEAST_SIZE && status->st_blocks >= status->st_size / 512 &&
           sizeof(size_t) > 4 && getrlimit(RLIMIT_AS, &space) == 0 &&
           space.rlim_cur == RLIM_INFINITY;
}

void hf_map_if_faster(hf_mapping *mapping, const hf_byte_source *source, hf_bus_guard *guard) {
    if (!guard || guard->data || !is_worth_trying(source))
        return;
    size_t size = (size_t)source->status.st_size;
    uint8_t *data = mmap(NULL, size, PROT_READ, MAP_SHARED, source->fd, 0), *none = NULL;
    if (data == MAP_FAILED)
        return;
    if (!atomic_compare_exchange_strong(&guard->data, &none, data)) {
        munmap(data, size);
        return;
    }
    guard->size = size;
    guard->has_failed = false;
    *mapping = (hf_mapping){guard, data, .size = size - 2 * LARGEST_PAGE};
    if (!has_mostly_large_pages(data, size))
        hf_unmap(mapping);
}

/* The rest of the page in which a file now ends reads as zeros, with no signal. The next page gives
 * one. */
bool hf_mapping_is_intact(const hf_mapping *mapping, size_t end) {
    assert(end <= mapping->size);
    atomic_thread_fence(memory_order_acquire);
    touch(mapping->data + end + LARGEST_PAGE);
    atomic_thread_fence(memory_order_acquire);
    return !mapping->guard->has_failed;
}

void hf_mapping_fault_ahead(const hf_mapping *mapping, size_t start, size_t end) {
    if (start / HF_HUGE_PAGE == end / HF_HUGE_PAGE)
        return;
    size_t ahead = (end / HF_HUGE_PAGE + 1) * HF_HUGE_PAGE;
    for (size_t at = ahead; at < hf_min(ahead + HF_HUGE_PAGE, mapping->size); at += SAMPLE_SIZE)
        touch(mapping->data + at);
}

/* A block looks a little behind its start, which brings released pages back. So the ranges overlap.
 */
void hf_mapping_release(hf_mapping *mapping, uint64_t offset) {
    enum { STEP = 2 * HF_HUGE_PAGE };
    size_t end = hf_min((size_t)offset, mapping->size) / STEP * STEP;
    if (end <= mapping->released)
        return;
    size_t start = hf_excess(mapping->released, STEP);
    madvise((void *)(mapping->data + start), end - start, MADV_DONTNEED);
    mapping->released = end;
}

void hf_unmap(hf_mapping *mapping) {
    if (!mapping->data)
        return;
    size_t size = atomic_exchange(&mapping->guard->size, 0);
    munmap((void *)mapping->data, size);
    mapping->guard->data = NULL;
    *mapping = (hf_mapping){0};
}
