/* A set of byte values, as negation and alternatives of single bytes give. */
#ifndef HF_ENGINES_SIGNATURE_BYTE_SET_H
#define HF_ENGINES_SIGNATURE_BYTE_SET_H

#include "base/bytes.h"

typedef struct {
    uint64_t bits[4];
} hf_byte_set;

static inline bool hf_byte_set_has(const hf_byte_set *set, uint8_t byte) {
    return set->bits[byte / 64] >> byte % 64 & 1;
}

/* The bytes that have this value under the mask, or else all the others. */
static inline hf_byte_set hf_byte_set_of(uint8_t mask, uint8_t value, bool is_negated) {
    hf_byte_set set = {0};
    for (unsigned byte = value; byte <= (value | (uint8_t)~mask); byte++)
        set.bits[byte / 64] |= (uint64_t)((byte & mask) == value) << byte % 64;
    for (size_t i = 0; is_negated && i < HF_COUNT_OF(set.bits); i++)
        set.bits[i] = ~set.bits[i];
    return set;
}

static inline void hf_byte_set_add(hf_byte_set *set, const hf_byte_set *more) {
    for (size_t i = 0; i < HF_COUNT_OF(set->bits); i++)
        set->bits[i] |= more->bits[i];
}

#endif
