/* A quick test that rules out most globs for a name. Each pair of neighbouring letters sets one of
 * 64 bits, and the name's two ends count as letters. A glob can match only if the name has all the
 * bits that the glob's own letters set. Case makes no difference. */
#ifndef HF_WALK_LETTER_PAIRS_H
#define HF_WALK_LETTER_PAIRS_H

#include "base/bytes.h"
#include "hayfork.h"

enum { HF_END_OF_NAME = '/' };

HF_INLINE uint64_t hf_bit_of_pair(uint8_t first, uint8_t second) {
    return UINT64_C(1) << ((uint32_t)(first << 8 | second | 0x2020) * UINT32_C(0x9E3779B1) >> 26);
}

static inline uint64_t hf_pairs_of_name(hf_bytes name) {
    const uint8_t *letters = name.data;
    uint64_t bits = 0;
    uint8_t before = HF_END_OF_NAME;
    for (size_t i = 0; i < name.size; before = letters[i++])
        bits |= hf_bit_of_pair(before, letters[i]);
    return bits | hf_bit_of_pair(before, HF_END_OF_NAME);
}

/* For the part of one of git's globs that the last name of a path must match. */
static inline uint64_t hf_pairs_of_glob(const char *glob) {
    uint64_t bits = 0;
    uint8_t before = HF_END_OF_NAME; /* or 0 after a wildcard */
    const char *at = glob;
    for (; *at && *at != '[' && *at != '\\'; at++) {
        uint8_t letter = *at == '*' || *at == '?' ? 0 : (uint8_t)*at;
        if (letter == '/') {
            bits = 0;
            /* "**" and its slash may stand for nothing, which joins what is on either side. */
            letter = at - glob > 2 && at[-1] == '*' && at[-2] == '*' ? 0 : letter;
        } else if (before && letter) {
            bits |= hf_bit_of_pair(before, letter);
        }
        before = letter;
    }
    if (*at) /* the rest is not worth understanding */
        return strchr(at, '/') ? 0 : bits;
    if (at - glob >= 2 && strcmp(at - 2, "**") == 0) /* it may span folders */
        return 0;
    return before ? bits | hf_bit_of_pair(before, HF_END_OF_NAME) : bits;
}

#endif
