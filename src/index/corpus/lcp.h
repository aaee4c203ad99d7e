/* All the suffixes of an index's text in one order, and how much each shares with the one before.
 */
#ifndef HF_INDEX_CORPUS_LCP_H
#define HF_INDEX_CORPUS_LCP_H

#include "index/corpus/whole_text.h"

typedef struct {
    const uint8_t *text;
    size_t size;
    bool is_wide;         /* the numbers have 64 bits, not 32 */
    const void *suffixes; /* by rank */
    void *shared;         /* by place in the text */
} hf_lcp;

hf_status hf_lcp_build(hf_lcp *lcp, const hf_whole_text *whole, hf_memory *memory);

static inline size_t hf_lcp_number(const hf_lcp *lcp, const void *array, size_t at) {
    return lcp->is_wide ? (size_t)((const uint64_t *)array)[at] : ((const uint32_t *)array)[at];
}

static inline void hf_lcp_prefetch(const hf_lcp *lcp, size_t rank) {
    if (rank < lcp->size)
        hf_prefetch_beyond(lcp->shared, hf_lcp_number(lcp, lcp->suffixes, rank)
                                            << (lcp->is_wide ? 3 : 2));
}

#endif
