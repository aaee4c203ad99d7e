/* Gives the occurrences of a pattern, in order. */
#ifndef HF_INDEX_CORPUS_LOCATE_H
#define HF_INDEX_CORPUS_LOCATE_H

#include "index/corpus/corpus.h"

/* For a pattern that is known to occur. */
hf_status hf_find_first_place(const hf_corpus *corpus, const uint8_t *pattern, size_t m,
                              hf_place *place);

#endif
