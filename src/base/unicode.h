/* UTF-8, simple case folding, and which characters make words. */
#ifndef HF_BASE_UNICODE_H
#define HF_BASE_UNICODE_H

#include "base/bytes.h"

enum { HF_LONGEST_CHARACTER = 4 };

extern const uint32_t hf_folding_end, hf_words_end, hf_words_blocks[];
extern const uint8_t hf_folding_index[], hf_folding_blocks[], hf_words_index[];
extern const int32_t hf_folding_deltas[];

/* Both properties are kept in two-stage tables: an index of blocks, and the distinct blocks. */
static inline uint32_t hf_fold_code(uint32_t code) {
    if (code >= hf_folding_end)
        return code;
    return code +
           (uint32_t)
               hf_folding_deltas[hf_folding_blocks[hf_folding_index[code / 64] * 64U + code % 64]];
}

/* Alphabetic characters, decimal digits, the underscore, combining marks and the two joiners. */
static inline bool hf_is_word_code(uint32_t code) {
    return code < hf_words_end &&
           hf_words_blocks[hf_words_index[code / 128] * 4U + code / 32 % 4] >> code % 32 & 1;
}

static inline bool hf_is_continuation(uint8_t byte) {
    return (byte & 0xC0) == 0x80;
}

/* The size of the valid character of two bytes or more at `at`, or else 0. */
static inline size_t hf_decode(const uint8_t *at, size_t room, uint32_t *code) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    size_t size = at[0] < 0xC2 || at[0] > 0xF4 ? 0 : at[0] < 0xE0 ? 2 : at[0] < 0xF0 ? 3 : 4;
    if (size == 0 || size > room)
        return 0;
    uint32_t value = at[0] & 0x7FU >> size;
    for (size_t i = 1; i < size; i++) {
        if (!hf_is_continuation(at[i]))
            return 0;
        value = value << 6 | (at[i] & 0x3FU);
    }
    *code = value;
    return value < least[size] || value > 0x10FFFF || value >> 11 == 0xD800 >> 11 ? 0 : size;
}

static inline size_t hf_encode(uint32_t code, uint8_t *out) {
    size_t size = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    for (size_t i = size - 1; i > 0; i--, code >>= 6)
        out[i] = (uint8_t)(0x80 | (code & 0x3F));
    out[0] = (uint8_t)(size == 1 ? code : 0xFF00U >> size | code);
    return size;
}

#endif
