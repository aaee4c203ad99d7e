/* Tells an encoding from the first bytes of a text. */
#ifndef HF_IO_SNIFFING_H
#define HF_IO_SNIFFING_H

#include "io/encoding.h"

/* The encoding that a byte-order mark names, or null. Sets *undecided if more bytes could change
 * that. */
const hf_encoding *hf_encoding_of_bom(const uint8_t *head, size_t n, size_t *bom_size,
                                      bool *undecided);

/* Whether text without a byte-order mark seems to be UTF-16, in any script. It goes by the first
 * HF_UTF16_SAMPLE bytes. */
enum { HF_UTF16_SAMPLE = 256 };
bool hf_looks_like_utf16(const uint8_t *head, size_t n);
#define HF_UNMARKED_UTF16_MESSAGE "looks like UTF-16 without a byte-order mark"

#endif
