/* Further spellings of the patterns. Each is put after the pattern that it spells. */
#ifndef HF_IO_SPELLINGS_H
#define HF_IO_SPELLINGS_H

#include "io/normalizer.h"
#include "io/pattern_list.h"

/* A pattern in NFC, or else in NFD. The spelling lasts as long as the list. */
bool hf_normal_spelling(hf_pattern_list *list, const hf_normalizer *normalizer, hf_bytes pattern,
                        bool composes, hf_bytes *out, hf_fault *fault);

/* Adds the composed and the decomposed spelling: Unicode's NFC and NFD. */
bool hf_add_normal_forms(hf_pattern_list *list, hf_fault *fault);

/* Adds UTF-16LE and UTF-16BE for each pattern that is text. It fails if one is not UTF-8. */
bool hf_add_wide_forms(hf_pattern_list *list, hf_fault *fault);

#endif
