/* Finds the occurrences that start in one extent and run on into the next. */
#ifndef HF_INDEX_CORPUS_SEAMS_H
#define HF_INDEX_CORPUS_SEAMS_H

#include "index/corpus/corpus.h"

/* All but its text. */
static inline hf_seam_record hf_seam_between(size_t number, const hf_extent_record *extent,
                                             const hf_extent_record *next, uint64_t source_size) {
    return (hf_seam_record){.bytes_after = source_size - next->offset,
                            .extent = (uint32_t)number,
                            .size = extent->size,
                            .next_size = next->size};
}

/* It starts zeroed, except for the first five fields. */
typedef struct {
    const hf_corpus *corpus;
    const uint8_t *pattern;
    size_t m;
    int (*callback)(const hf_place *place, void *context);
    void *context;

    size_t next_seam;
    hf_place window_place;
    uint8_t *window; /* for text that a seam's record lacks */
    hf_matcher *matcher;
} hf_seam_search;

/* Goes on through the seams of the extents before this one, and calls back in order. */
hf_status hf_search_seams(hf_seam_search *search, size_t end_extent);
void hf_seam_search_free(hf_seam_search *search);

#endif
