/* Gives back the text of a corpus. */
#ifndef HF_INDEX_CORPUS_TEXT_H
#define HF_INDEX_CORPUS_TEXT_H

#include "index/corpus/corpus.h"

/* Returns false for damage, or if the source has no such bytes. */
bool hf_read_text(const hf_corpus *corpus, hf_place place, size_t n, uint8_t *bytes);

#endif
