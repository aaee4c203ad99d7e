/* The whole lines that belong to one range of a file's stored bytes, as a source of their own.
 *
 * A window leaves out its range's text up to the first line end, and reads on past its range up to
 * the first line end there. So the windows of neighbouring ranges meet exactly:
 *
 *     range:       |..........................|
 *     text:      one\ntwo\nthree\nfour\nfive\nsix\nseven\n
 *     window:         |..........................|
 */
#ifndef HF_IO_LINE_WINDOW_H
#define HF_IO_LINE_WINDOW_H

#include "io/decompressor.h"
#include "io/encoding.h"

/* It starts zeroed, and must not move once it has been begun. */
typedef struct {
    hf_byte_source source;
    hf_decompressor *decompressor; /* null for plain bytes */
    hf_fault fault, warning;

    uint8_t terminator[4]; /* as the encoding writes it */
    size_t unit_size;
    uint64_t start;      /* of the range, in the stored bytes */
    uint64_t range_size; /* in bytes of text; HF_UNKNOWN until the decompressor has got there */
    uint64_t position;   /* in the range's text */
    bool is_skipping, has_ended;

    uint64_t size, line_count; /* of what it has given */
} hf_line_window;

typedef struct {
    const hf_byte_source *source; /* it has positions, and outlasts the window */
    const hf_codec *codec;        /* or null */
    const hf_encoding *encoding;  /* or null; with a codec, it keeps ASCII */
    uint8_t terminator;
} hf_window_format;

/* For the range from an edge up to the offset `end`. The window is to be ended even if this fails.
 */
bool hf_line_window_begin(hf_line_window *window, const hf_window_format *format, hf_edge first,
                          uint64_t end);

/* The `read` of an hf_custom_source. If it fails, the window's fault says why. */
int hf_line_window_read(void *into, size_t n, size_t *got, void *window);

void hf_line_window_end(hf_line_window *window);

#endif
