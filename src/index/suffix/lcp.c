#include "index/suffix/lcp.h"

#include <divsufsort.h>
#include <divsufsort64.h>

#include "index/suffix/shard.h"

static void set_shared(const hf_lcp *lcp, size_t at, size_t value) {
    if (lcp->is_wide)
        ((uint64_t *)lcp->shared)[at] = value;
    else
        ((uint32_t *)lcp->shared)[at] = (uint32_t)value;
}

/* Sorting the whole text again is about as fast as merging its shards would be, and never slower
 * on text that repeats. */
static hf_status order_suffixes(hf_lcp *lcp, const hf_index *index, hf_memory *memory) {
    if (index->facts.parts == 1) {
        const hf_shard_record *shard = hf_shard(index, 0);
        if (shard && shard->size == lcp->size)
            lcp->suffixes = hf_checked(index, shard->suffixes_at, shard->size * 4);
        return lcp->suffixes ? HF_OK : HF_ERROR_DAMAGED;
    }
    void *suffixes = hf_allocate(memory, lcp->size, lcp->is_wide ? 8 : 4);
    if (!(lcp->suffixes = suffixes))
        return memory->status;
    int failed = lcp->is_wide ? divsufsort64(lcp->text, suffixes, (saidx64_t)lcp->size)
                              : divsufsort(lcp->text, suffixes, (saidx_t)lcp->size);
    return failed ? HF_ERROR_NO_MEMORY : HF_OK;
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

hf_status hf_lcp_build(hf_lcp *lcp, const hf_index *index, hf_memory *memory) {
    hf_array all = index->header.text;
    *lcp = (hf_lcp){.size = (size_t)all.count, .is_wide = all.count > INT32_MAX};
    uint64_t width = lcp->is_wide ? 8 : 4;
    if (memory->limit && all.count * width * (index->facts.parts == 1 ? 1 : 2) > memory->limit)
        return HF_ERROR_MEMORY_LIMIT;
    if (!(lcp->shared = hf_allocate(memory, all.count, (size_t)width)))
        return memory->status;
    if (!(lcp->text = hf_items(index, all, 0, all.count, 1)))
        return HF_ERROR_DAMAGED;
    hf_status status = order_suffixes(lcp, index, memory);
    return status == HF_OK ? measure_shared(lcp) : status;
}
