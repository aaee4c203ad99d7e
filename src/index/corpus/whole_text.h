/* All the sources of a corpus as one text, in order, with separators between them. */
#ifndef HF_INDEX_CORPUS_WHOLE_TEXT_H
#define HF_INDEX_CORPUS_WHOLE_TEXT_H

#include "index/corpus/corpus.h"

typedef struct {
    size_t start, end;
    uint32_t number;
} hf_source_text;

typedef struct {
    const uint8_t *bytes;
    size_t size;
    const uint32_t *suffixes; /* in order, if the index has them; else null */
    hf_source_text *sources;  /* those that are not empty; at least one */
    size_t source_count;
} hf_whole_text;

/* The text is copied only if the index does not hold it in this form. */
hf_status hf_gather_whole_text(hf_whole_text *whole, const hf_corpus *corpus, hf_memory *memory);

/* The last source that starts at or before the position, or else the first. */
static inline const hf_source_text *hf_source_text_at(const hf_whole_text *whole, size_t position) {
    const hf_source_text *last = whole->sources;
    for (size_t left = whole->source_count; left > 1; left -= left / 2)
        last += last[left / 2].start <= position ? left / 2 : 0;
    return last;
}

#endif
