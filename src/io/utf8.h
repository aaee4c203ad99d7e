/* Checking UTF-8, and finding the edges of its characters. */
#ifndef HF_IO_UTF8_H
#define HF_IO_UTF8_H

#include "base/unicode.h"

#define HF_UTF8_BOM "\xEF\xBB\xBF"
enum { HF_REPLACEMENT_CHARACTER = 0xFFFD };

/* The size of the valid character at `at`, or 0. */
static inline size_t hf_utf8_size(const uint8_t *at, size_t room) {
    uint32_t code;
    return at[0] < 0x80 ? 1 : hf_decode(at, room, &code);
}

/* The size of the byte-order mark that the text starts with: 3 or 0. */
static inline size_t hf_utf8_bom_size(const uint8_t *text, size_t n) {
    return n >= 3 && memcmp(text, HF_UTF8_BOM, 3) == 0 ? 3 : 0;
}

/* The index of the first byte beyond ASCII in text[from, to), or `to`. */
size_t hf_skip_ascii(const uint8_t *text, size_t from, size_t to);

bool hf_utf8_is_valid(const uint8_t *text, size_t n);

/* The start of the character that text[at] is inside, looking back no further than `floor`. */
size_t hf_utf8_start_of(const uint8_t *text, size_t floor, size_t at, size_t size);

#endif
