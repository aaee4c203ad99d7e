#include "scan/origins.h"

#include "base/unicode.h"

void hf_defer_origins(hf_block *block, const hf_encoding *encoding) {
    hf_decoding_method method = encoding->method;
    block->lazy_origins.unit_size = method == HF_DECODE_BYTES   ? 1
                                    : method == HF_DECODE_UTF16 ? 2
                                    : method == HF_DECODE_UTF32 ? 4
                                                                : 0;
    block->lazy_origins.index = 0;
    block->lazy_origins.origin = block->anchor;
}

/* A character of four bytes has four in the file too. Any other has one unit. */
static size_t size_in_file(uint8_t byte, size_t unit_size) {
    return hf_is_continuation(byte) ? 0 : byte >= 0xF0 ? 4 : unit_size;
}

static uint64_t total_in_file(const uint8_t *text, size_t n, size_t unit_size) {
    typedef int8_t chunk __attribute__((vector_size(16), aligned(1), may_alias));
    enum { MOST_IN_A_LANE = 127 };
    uint64_t total = 0;
    size_t at = 0;
    while (n - at >= sizeof(chunk)) {
        chunk starts = {0}, long_starts = {0};
        for (size_t i = hf_min((n - at) / sizeof(chunk), MOST_IN_A_LANE); i > 0; i--) {
            chunk bytes = *(const chunk *)(text + at);
            starts -= bytes >= (int8_t)0xC0; /* as signed bytes, continuations are the least */
            long_starts -= (bytes & (int8_t)0xF0) == (int8_t)0xF0;
            at += sizeof(chunk);
        }
        for (size_t i = 0; i < sizeof(chunk); i++)
            total += (uint8_t)starts[i] * unit_size + (uint8_t)long_starts[i] * (4 - unit_size);
    }
    for (; at < n; at++)
        total += size_in_file(text[at], unit_size);
    return total;
}

void hf_work_out_origins(hf_block *block, size_t start, size_t end) {
    size_t unit_size = block->lazy_origins.unit_size, known = block->lazy_origins.index;
    /* A terminator that was added has its origin already. */
    end = hf_min(end, block->size - block->is_unterminated);
    if (start >= end)
        return;
    uint64_t next = block->lazy_origins.origin, origin = 0;
    if (known < start)
        next += total_in_file(block->text + known, start - known, unit_size);
    else
        next -= total_in_file(block->text + start, known - start, unit_size);
    for (size_t at = start; at < end; at++) {
        size_t size = size_in_file(block->text[at], unit_size);
        block->origins[at] = origin = size ? next : origin;
        next += size;
    }
    block->lazy_origins.index = end;
    block->lazy_origins.origin = next;
}
