#include "io/line_window.h"

#include <errno.h>

#include "base/lines.h"

static void spell_terminator(hf_line_window *window, const hf_window_format *format) {
    hf_decoding_method method = format->encoding ? format->encoding->method : HF_DECODE_NOTHING;
    window->unit_size = method == HF_DECODE_UTF16 ? 2 : method == HF_DECODE_UTF32 ? 4 : 1;
    bool is_last = window->unit_size > 1 && format->encoding->is_big_endian;
    window->terminator[is_last ? window->unit_size - 1 : 0] = format->terminator;
}

static uint64_t start_of_unit(const hf_line_window *window, uint64_t offset) {
    return offset + -offset % window->unit_size;
}

bool hf_line_window_begin(hf_line_window *window, const hf_window_format *format, hf_edge first,
                          uint64_t end) {
    spell_terminator(window, format);
    window->source = hf_source_again(format->source);
    window->start = window->source.consumed = start_of_unit(window, first.offset);
    window->is_skipping = first.offset > 0;
    bool is_known = !format->codec && end <= INT64_MAX;
    window->range_size = is_known ? start_of_unit(window, end) - window->start : HF_UNKNOWN;
    if (!format->codec)
        return true;
    window->decompressor = hf_decompressor_new(format->codec, &window->source, (hf_bytes){"", 0},
                                               &window->fault, &window->warning);
    if (!window->decompressor)
        return hf_fail_for_memory(&window->fault);
    hf_decompressor_take_range(window->decompressor, first, end);
    return true;
}

void hf_line_window_end(hf_line_window *window) {
    hf_decompressor_free(window->decompressor);
    hf_fault_free(&window->fault);
    hf_fault_free(&window->warning);
}

/* Reads whole units, except at the end of the file. */
static size_t read_text(hf_line_window *window, uint8_t *into, size_t n) {
    if (window->decompressor) {
        size_t got = hf_decompress(window->decompressor, NULL, into, n);
        window->range_size = hf_decompressor_edges(window->decompressor)->text_between;
        return got;
    }
    assert(n >= window->unit_size);
    int error = 0;
    size_t got = hf_has_failed(&window->fault)
                     ? 0
                     : hf_source_read_at(&window->source, into, n - n % window->unit_size,
                                         window->start + window->position, &error);
    if (error)
        hf_fail_with_errno(&window->fault, NULL, error);
    return got;
}

/* The index after the first terminator in text[from, to), or 0. */
static size_t after_terminator(const hf_line_window *window, const uint8_t *text, size_t from,
                               size_t to) {
    size_t unit_size = window->unit_size;
    if (unit_size == 1)
        return hf_after_first(text, from, to, *window->terminator, 0);
    for (; from + unit_size <= to; from += unit_size)
        if (memcmp(text + from, window->terminator, unit_size) == 0)
            return from + unit_size;
    return 0;
}

static size_t count_terminators(const hf_line_window *window, const uint8_t *text, size_t n) {
    size_t count = 0;
    if (window->unit_size == 1)
        return hf_memcount(text, n, *window->terminator);
    if (window->unit_size == 2)
        for (size_t i = 0, wanted = hf_load16(window->terminator); i < n / 2; i++)
            count += hf_load16(text + 2 * i) == wanted;
    else
        for (size_t i = 0, wanted = hf_load32(window->terminator); i < n / 4; i++)
            count += hf_load32(text + 4 * i) == wanted;
    return count;
}

/* Takes the next n bytes of text, and returns those of them that are the window's. */
static hf_bytes own_part(hf_line_window *window, const uint8_t *text, size_t n) {
    uint64_t left =
        window->range_size > window->position ? window->range_size - window->position : 0;
    size_t in_range = left < n ? (size_t)left : n;
    window->position += n;
    size_t from = window->is_skipping ? after_terminator(window, text, 0, in_range) : 0;
    if (window->is_skipping && !from) {
        window->has_ended = in_range < n;
        return (hf_bytes){text, 0};
    }
    size_t to = after_terminator(window, text, in_range, n);
    window->is_skipping = false;
    window->has_ended = to > 0;
    return (hf_bytes){text + from, (to ? to : n) - from};
}

int hf_line_window_read(void *into, size_t n, size_t *got, void *context) {
    hf_line_window *window = context;
    hf_bytes own = {into, 0};
    while (!window->has_ended && own.size == 0) {
        size_t size = read_text(window, into, n);
        if (size == 0)
            break;
        own = own_part(window, into, size);
    }
    if (own.data != into)
        memmove(into, own.data, own.size);
    window->size += *got = own.size;
    window->line_count += count_terminators(window, into, own.size);
    return own.size == 0 && !window->has_ended && hf_has_failed(&window->fault) ? EIO : 0;
}
