/* Writing text and numbers to an hf_output. That may be a buffer of libhayfork-scan's, or one of
 * the two kinds here. */
#ifndef CLI_COMMON_OUTPUT_H
#define CLI_COMMON_OUTPUT_H

#include "common/base.h"

typedef hf_output output;

/* This goes to standard output whenever it is full. A failure to write ends the program. */
output standard_output(void);

/* This only gathers text in memory. */
output gathered_output(void);

/* The next three are for those two kinds alone. */

/* Writes what is held to standard output. */
void output_flush(output *out);

/* Appends to a standard output, without copying a large piece. */
void output_write_through(output *out, const void *data, size_t n);
void output_free(output *out);

static inline void output_write(output *out, const void *data, size_t n) {
    hf_output_write(out, data, n);
}

static inline void output_byte(output *out, uint8_t byte) {
    hf_output_write(out, &byte, 1);
}

static inline void output_text(output *out, const char *text) {
    hf_output_write(out, text, strlen(text));
}

/* Writes a label or a name in a row of a table, with \n for each newline. */
void output_label(output *out, const void *text, size_t size);

/* As printf, for at most 500 bytes. */
void output_format(output *out, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* In decimal, padded on the left to `width`, which is at most 20. */
void output_number(output *out, uint64_t number, unsigned width);

#endif
