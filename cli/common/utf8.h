/* Reading and writing UTF-8. */
#ifndef CLI_COMMON_UTF8_H
#define CLI_COMMON_UTF8_H

#include "common/base.h"

#define UTF8_MARK "\xEF\xBB\xBF"
enum { REPLACEMENT_CHARACTER = 0xFFFD };

static inline bool utf8_is_continuation(uint8_t byte) {
    return (byte & 0xC0) == 0x80;
}

/* The size of the valid character at `at`, or 0. */
size_t utf8_size(const uint8_t *at, size_t room);

/* Writes up to 4 bytes, and returns how many. */
size_t utf8_write(uint32_t code, uint8_t *out);

/* The index of the first byte beyond ASCII in text[from, to), or `to`. */
size_t skip_ascii(const uint8_t *text, size_t from, size_t to);

bool utf8_is_valid(const uint8_t *text, size_t n);

/* The start of the character that text[at] is inside, looking back no further than `floor`. */
size_t utf8_start_of(const uint8_t *text, size_t floor, size_t at, size_t size);

#endif
