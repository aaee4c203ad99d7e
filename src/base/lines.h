/* Finding the edges of lines. */
#ifndef HF_BASE_LINES_H
#define HF_BASE_LINES_H

#include "base/bytes.h"

/* The index after the first terminator in text[from, to), or `otherwise`. */
static inline size_t hf_after_first(const uint8_t *text, size_t from, size_t to, uint8_t terminator,
                                    size_t otherwise) {
    const uint8_t *found = from < to ? memchr(text + from, terminator, to - from) : NULL;
    return found ? (size_t)(found - text) + 1 : otherwise;
}

/* The index after the last terminator in text[from, to), or `otherwise`. */
static inline size_t hf_after_last(const uint8_t *text, size_t from, size_t to, uint8_t terminator,
                                   size_t otherwise) {
    const uint8_t *found = from < to ? memrchr(text + from, terminator, to - from) : NULL;
    return found ? (size_t)(found - text) + 1 : otherwise;
}

#endif
