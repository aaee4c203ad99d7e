/* The vector vocabulary, on a 64-bit word. The other instruction sets define the same names.
 *
 *   vec_load, vec_splat   a vector of VEC_BYTES bytes from memory, or of one byte repeated
 *   vec_and, vec_or       the bits of two vectors combined
 *   vec_lower_ascii       the bytes with A to Z made a to z
 *   vec_equal             a mask of the bytes that are equal
 *   vec_probe_first, vec_probe_next, vec_probe_mask
 *                         a mask of the bytes at which several pairs of vectors are all equal
 *   mask_and, mask_or     masks combined
 *   mask_any              whether any byte is marked
 *   mask_bits             bit i set where byte i is marked
 *
 * With VEC_HAS_LOOKUP there are also:
 *
 *   vec_table             a table of 16 bytes
 *   vec_lookup            its entries at the low half of each byte; anything for a byte above 127
 *   vec_nibbles           readies for vec_lookup the half of each byte that vec_shift_by(0 or 4)
 * selects
 */
#ifndef HF_BASE_VECTOR_SCALAR_H
#define HF_BASE_VECTOR_SCALAR_H

#include "base/bytes.h"

#define VEC_BYTES 8

typedef uint64_t vec;
typedef struct {
    uint64_t high_bits;
} vec_mask;

#define EACH_BYTE(value) (UINT64_C(0x0101010101010101) * (value))

HF_INLINE vec vec_load(const uint8_t *at) {
    return hf_load64(at);
}

HF_INLINE vec vec_splat(uint8_t byte) {
    return EACH_BYTE(byte);
}

HF_INLINE vec vec_and(vec a, vec b) {
    return a & b;
}

HF_INLINE vec vec_or(vec a, vec b) {
    return a | b;
}

HF_INLINE vec vec_lower_ascii(vec bytes) {
    uint64_t low = bytes & EACH_BYTE(0x7F);
    uint64_t capital = (low + EACH_BYTE(0x80 - 'A')) & ~(low + EACH_BYTE(0x7F - 'Z')) & ~bytes;
    return bytes | (capital & EACH_BYTE(0x80)) >> 2;
}

HF_INLINE vec_mask vec_equal(vec a, vec b) {
    uint64_t differ = a ^ b;
    uint64_t nonzero = ((differ & EACH_BYTE(0x7F)) + EACH_BYTE(0x7F)) | differ;
    return (vec_mask){~nonzero & EACH_BYTE(0x80)};
}

/* One test for zero bytes serves all the pairs. */
#define VEC_OWN_PROBES
typedef vec vec_probe;

HF_INLINE vec_probe vec_probe_first(vec a, vec b) {
    return a ^ b;
}

HF_INLINE vec_probe vec_probe_next(vec_probe differences, vec a, vec b) {
    return differences | (a ^ b);
}

HF_INLINE vec_mask vec_probe_mask(vec_probe differences) {
    return vec_equal(differences, 0);
}

HF_INLINE vec_mask mask_and(vec_mask a, vec_mask b) {
    return (vec_mask){a.high_bits & b.high_bits};
}

HF_INLINE vec_mask mask_or(vec_mask a, vec_mask b) {
    return (vec_mask){a.high_bits | b.high_bits};
}

HF_INLINE bool mask_any(vec_mask mask) {
    return mask.high_bits != 0;
}

HF_INLINE uint64_t mask_bits(vec_mask mask) {
    /* The product gathers the eight high bits in the top byte. */
    return mask.high_bits * UINT64_C(0x0002040810204081) >> 56;
}

#endif
