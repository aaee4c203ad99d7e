/* Writing text and numbers to an hf_output. That may be a buffer of libhayfork-scan's, or one of
 * the two kinds here. */
#ifndef CLI_COMMON_OUTPUT_H
#define CLI_COMMON_OUTPUT_H

#include "common/base.h"

typedef hf_output output;

/* This goes to standard output whenever it is full. A failure to write ends the program. */
output standard_output(void);

/* Makes the program end with success once nobody reads its output, as ripgrep does. */
void succeed_when_reader_leaves(void);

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

/* The same, with \t for each tab too, where another column may follow. */
void output_cell(output *out, const void *text, size_t size);

/* As printf, for at most 500 bytes. */
void output_format(output *out, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* ---- Numbers. The `put` functions need room for MOST_DIGITS, and return the number's end. ---- */

enum { MOST_DIGITS = 20 };

/* Eight decimal digits, one in each byte and the first lowest. It splits the number into halves,
 * quarters and digits, all the parts at once in one word (SWAR). */
HF_INLINE uint64_t eight_digits(uint32_t number) {
    uint64_t halves = number / 10000 | (uint64_t)(number % 10000) << 32;
    uint64_t hundreds = (halves * 10486 >> 20) & UINT64_C(0x0000007F0000007F);
    uint64_t quarters = hundreds | (halves - hundreds * 100) << 16;
    uint64_t tens = (quarters * 103 >> 10) & UINT64_C(0x000F000F000F000F);
    return tens | (quarters - tens * 10) << 8;
}

/* Padded on the left to `width`, which is at most MOST_DIGITS. */
uint8_t *put_padded_number(uint8_t *at, uint64_t number, unsigned width);

HF_INLINE uint8_t *put_number(uint8_t *at, uint64_t number) {
    const uint64_t nine_digits = 100000000;
    if (HF_UNLIKELY(number >= nine_digits * nine_digits))
        return put_padded_number(at, number, 0);
    bool is_long = number >= nine_digits;
    uint64_t digits = eight_digits((uint32_t)(is_long ? number / nine_digits : number));
    unsigned zeros = hf_lowest_bit(digits | UINT64_C(1) << 56) / 8;
    digits = (digits + HF_EACH_BYTE('0')) >> zeros * 8;
    at = (uint8_t *)memcpy(at, &digits, 8) + 8 - zeros;
    if (!is_long)
        return at;
    digits = eight_digits((uint32_t)(number % nine_digits)) + HF_EACH_BYTE('0');
    return (uint8_t *)memcpy(at, &digits, 8) + 8;
}

/* For what has been put in reserved room, up to `end`. */
HF_INLINE void output_commit(output *out, const uint8_t *end) {
    out->size = (size_t)(end - out->data);
}

static inline void output_number(output *out, uint64_t number, unsigned width) {
    uint8_t *at = hf_output_reserve(out, MOST_DIGITS);
    if (at)
        output_commit(out, width ? put_padded_number(at, number, width) : put_number(at, number));
}

#endif
