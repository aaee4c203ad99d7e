/* Finding the edges of lines. */
#ifndef HF_BASE_LINES_H
#define HF_BASE_LINES_H

#include "base/bytes.h"

/* Only glibc has a fast memrchr, and macOS and Windows have none. */
static inline const uint8_t *hf_memrchr(const uint8_t *text, uint8_t byte, size_t n) {
#ifdef __GLIBC__
    return memrchr(text, byte, n);
#else
    const uint64_t low_bits = HF_EACH_BYTE(0x7F);
    for (; n >= 8; n -= 8) {
        uint64_t differences = hf_load64(text + n - 8) ^ HF_EACH_BYTE(byte);
        uint64_t equal = ~(((differences & low_bits) + low_bits) | differences | low_bits);
        if (equal)
            return text + n - 8 + hf_highest_bit(equal) / 8;
    }
    while (n-- > 0)
        if (text[n] == byte)
            return text + n;
    return NULL;
#endif
}

/* The index after the first terminator in text[from, to), or `otherwise`. */
static inline size_t hf_after_first(const uint8_t *text, size_t from, size_t to, uint8_t terminator,
                                    size_t otherwise) {
    const uint8_t *found = from < to ? memchr(text + from, terminator, to - from) : NULL;
    return found ? (size_t)(found - text) + 1 : otherwise;
}

/* The index after the last terminator in text[from, to), or `otherwise`. */
static inline size_t hf_after_last(const uint8_t *text, size_t from, size_t to, uint8_t terminator,
                                   size_t otherwise) {
    const uint8_t *found = from < to ? hf_memrchr(text + from, terminator, to - from) : NULL;
    return found ? (size_t)(found - text) + 1 : otherwise;
}

#endif
