/* Buffered output. Each input has its own, so that several can be searched at once. */
#ifndef CLI_COMMON_OUTPUT_H
#define CLI_COMMON_OUTPUT_H

#include "common/base.h"

typedef struct output {
    uint8_t *data;
    size_t size, capacity;
    uint64_t written;
    /* Asked when the buffer is full: whether it is this output's turn to be written, which it may
     * wait for. `held` is what would otherwise have to be kept. Null means always. */
    bool (*has_turn)(void *context, size_t held);
    void *context;
} output;

/* Writes, or grows, so that n more bytes fit. */
void output_make_room(output *out, size_t n);
void output_write_large(output *out, const void *data, size_t n);

/* Writes what is held to standard output. Exits if that fails. */
void output_flush(output *out);
void output_free(output *out);

/* Room for n bytes. The caller adds what it used to `size`. */
static inline uint8_t *output_reserve(output *out, size_t n) {
    if (out->capacity - out->size <= n)
        output_make_room(out, n);
    return out->data + out->size;
}

static inline void output_write(output *out, const void *data, size_t n) {
    if (out->capacity - out->size <= n) {
        output_write_large(out, data, n);
        return;
    }
    memcpy(out->data + out->size, data, n);
    out->size += n;
}

static inline void output_byte(output *out, uint8_t byte) {
    *output_reserve(out, 1) = byte;
    out->size++;
}

static inline void output_text(output *out, const char *text) {
    output_write(out, text, strlen(text));
}

/* As printf, for at most 500 bytes. */
void output_format(output *out, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* A has_turn for an output that only gathers text. */
bool output_never_has_turn(void *context, size_t held);

/* In decimal, padded on the left to `width`, which is at most 20. */
void output_number(output *out, uint64_t number, unsigned width);

#endif
