/* Hints about memory that is about to be filled. Page faults can take most of a short run. Only
 * Linux takes these hints, and elsewhere they do nothing. */
#ifndef HF_BASE_PAGES_H
#define HF_BASE_PAGES_H

#ifdef __linux__
#include <sys/mman.h>
#endif

#include "base/bytes.h"

enum { HF_PAGE = 4096, HF_HUGE_PAGE = 2 << 20 };

/* Filling huge pages takes a five-hundredth of the page faults. */
static inline void hf_ask_for_huge_pages(void *array, size_t size) {
#ifdef __linux__
    size_t skipped = -(uintptr_t)array % HF_HUGE_PAGE;
    if (size >= skipped + HF_HUGE_PAGE)
        madvise((uint8_t *)array + skipped, (size - skipped) / HF_HUGE_PAGE * HF_HUGE_PAGE,
                MADV_HUGEPAGE);
#else
    (void)array;
    (void)size;
#endif
}

/* Has the system map all the pages in one call, which takes half the time of their faults. A small
 * array is not worth the call, and one that is sure to hold a huge page is better served by those.
 */
static inline void hf_prefault(void *array, size_t size) {
#if defined(__linux__) && defined(MADV_POPULATE_WRITE)
    size_t skipped = -(uintptr_t)array % HF_PAGE;
    if (size >= (size_t)32 * HF_PAGE && size <= (size_t)2 * HF_HUGE_PAGE)
        madvise((uint8_t *)array + skipped, (size - skipped) / HF_PAGE * HF_PAGE,
                MADV_POPULATE_WRITE);
#else
    (void)array;
    (void)size;
#endif
}

#endif
