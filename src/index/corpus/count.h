/* Counts occurrences, or only finds out whether there are any. */
#ifndef HF_INDEX_CORPUS_COUNT_H
#define HF_INDEX_CORPUS_COUNT_H

#include "index/corpus/corpus.h"

/* Sets the length of a prefix that occurs, which is m if the pattern does. Otherwise it is usually
 * the longest such prefix, but may be shorter. */
hf_status hf_probe(const hf_corpus *corpus, const uint8_t *pattern, size_t m, size_t *length);

#endif
