#include "index/corpus/lcp.h"

#include "index/sorting/suffix_sort.h"

static void set_shared(const hf_lcp *lcp, size_t at, size_t value) {
    if (lcp->is_wide)
        ((uint64_t *)lcp->shared)[at] = value;
    else
        ((uint32_t *)lcp->shared)[at] = (uint32_t)value;
}

/* Sorting the whole text again is about as fast as merging its shards would be, and never slower
 * on text that repeats. */
static hf_status order_suffixes(hf_lcp *lcp, hf_memory *memory) {
    hf_sorted_text text = hf_text_of_bytes(lcp->text, lcp->size);
    void *suffixes = hf_allocate(memory, lcp->size, lcp->is_wide ? 8 : 4);
    if ((lcp->suffixes = suffixes) && lcp->is_wide)
        hf_sort_many_suffixes(&text, suffixes, memory);
    else if (suffixes)
        hf_sort_suffixes(&text, suffixes, memory);
    return memory->status;
}

/* In the order of the text, a suffix shares at most one byte less than the one before it did. */
static hf_status measure_shared(const hf_lcp *lcp) {
    enum { AHEAD = 24 };
    size_t n = lcp->size;
    for (size_t rank = 0, before = n, suffix; rank < n; rank++, before = suffix) {
        hf_lcp_prefetch(lcp, rank + AHEAD);
        if ((suffix = hf_lcp_number(lcp, lcp->suffixes, rank)) >= n)
            return HF_ERROR_DAMAGED;
        set_shared(lcp, suffix, before);
    }
    for (size_t at = 0, same = 0; at<n; at++, same -= same> 0) {
        if (at + AHEAD < n)
            hf_prefetch_beyond(lcp->text, hf_lcp_number(lcp, lcp->shared, at + AHEAD));
        size_t before = hf_lcp_number(lcp, lcp->shared, at), room = n - hf_max(at, before);
        same = hf_min(same, room);
        same += hf_common_prefix(lcp->text + at + same, lcp->text + before + same, room - same);
        set_shared(lcp, at, same);
    }
    return HF_OK;
}

hf_status hf_lcp_build(hf_lcp *lcp, const hf_whole_text *whole, hf_memory *memory) {
    *lcp = (hf_lcp){.text = whole->bytes,
                    .size = whole->size,
                    .is_wide = whole->size > INT32_MAX,
                    .suffixes = whole->suffixes};
    uint64_t width = lcp->is_wide ? 8 : 4;
    if (memory->limit && lcp->size * width * (lcp->suffixes ? 1 : 2) > hf_memory_left(memory, 0))
        return HF_ERROR_MEMORY_LIMIT;
    if ((!lcp->suffixes && order_suffixes(lcp, memory) != HF_OK) ||
        !(lcp->shared = hf_allocate(memory, lcp->size, (size_t)width)))
        return memory->status;
    return measure_shared(lcp);
}
