/* The text that --window shows around a match. */
#ifndef CLI_COMMON_WINDOW_H
#define CLI_COMMON_WINDOW_H

#include "base/lines.h"
#include "io/utf8.h"

enum { WIDEST_WINDOW = 1 << 20 };

typedef struct {
    size_t start, end;
} text_window;

/* Up to `width` bytes on either side of text[start, end). The window stops at the ends of the line,
 * and shrinks rather than split a character. */
static inline text_window window_around(hf_bytes all, size_t start, size_t end, size_t width,
                                        uint8_t terminator) {
    const uint8_t *text = all.data;
    size_t from = hf_excess(start, width), to = hf_min(end + width, all.size);
    from = hf_after_last(text, from, start, terminator, from);
    to = hf_after_first(text, end, to, terminator, to + 1) - 1;
    while (from < start && hf_utf8_start_of(text, 0, from, all.size) < from)
        from++;
    return (text_window){from, hf_utf8_start_of(text, end, to, all.size)};
}

#endif
