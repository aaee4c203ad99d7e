/* Ignoring case. Patterns are folded once. Text is folded a cached stretch at a time and given to
 * the ordinary engines, so no pattern is ever spelt out in its many ways. */
#ifndef HF_MATCHER_FOLDING_H
#define HF_MATCHER_FOLDING_H

#include "engines/engine.h"
#include "engines/multi/shuffle.h"
#include "kernels/case_filter.h"

/* The tables of hf_folding_engine. */
typedef struct {
    hf_searcher inner; /* searches the folded text */
    hf_case_filter filter;
    bool unicode;
    bool needs_edges; /* some pattern could match a part of a character */
    /* Passes the first two bytes of each character beyond ASCII that folds into one of a pattern's.
     * Others need no folding: they match nothing either way. Its count is 0 if there are none. */
    hf_shuffle_filter capitals;
} hf_folding;

/* Folding makes a text at most half as long again, and at least a third as long. */
static inline uint64_t hf_most_folded_size(uint64_t size) {
    return size + size / 2;
}

enum { HF_MOST_BYTES_A_FOLDED_BYTE = 3 };

/* Folds the character at `in`. Returns its size, and sets *written. */
size_t hf_fold_character(const uint8_t *in, size_t room, uint8_t *out, size_t *written);

hf_status hf_fold_patterns(hf_patterns *folded, const hf_patterns *patterns, bool unicode,
                           hf_memory *memory);
void hf_folding_prepare(hf_folding *folding, const hf_patterns *folded, bool unicode);

/* Wraps another engine. The matcher fills in its tables, so it has no `build`. */
extern const hf_engine_ops hf_folding_engine;

#endif
