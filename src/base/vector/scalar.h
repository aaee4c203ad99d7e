/* The vector vocabulary, on a 64-bit word. The other instruction sets define the same names.
 *
 *   vec_load, vec_splat   a vector of VEC_BYTES bytes from memory, or of one byte repeated
 *   vec_load_part         fewer bytes than that, followed by zeros; it reads no others
 *   vec_and, vec_or       the bits of two vectors combined
 *   vec_lower_ascii       the bytes with A to Z made a to z
 *   vec_equal             a mask of the bytes that are equal
 *   vec_beyond_ascii      whether any byte is above 127
 *   vec_quad_bits         bit i set where byte 4i is not 0xFF
 *   vec_probe_first, vec_probe_next, vec_probe_mask
 *                         a mask of the bytes at which several pairs of vectors are all equal; if
 *                         caseless, but for HF_CASE_BIT, which the second of each pair must have
 *   mask_and, mask_or     masks combined
 *   mask_any              whether any byte is marked
 *   mask_bits             bit i set where byte i is marked
 *
 * With VEC_HAS_COUNTERS there are also:
 *
 *   vec_count_marked      each byte plus the number of two masks that mark it
 *   vec_sum               the sum of the bytes
 *
 * With VEC_HAS_LOOKUP there are also:
 *
 *   vec_table             a table of 16 bytes
 *   vec_lookup            its entries at the low half of each byte; anything for a byte above 127
 *   vec_nibbles           readies for vec_lookup the half of each byte that vec_shift_by(0 or 4)
 *                         selects
 *
 * With VEC_HAS_PERMUTE there are also:
 *
 *   vec_lookup_wide       the entries of a table of 64 bytes at the low six bits of each byte
 *   vec_slide             the vector that lies vec_slide_by(0 to 64) bytes into a pair of them
 *
 * With VEC_HAS_COMPRESS there is also:
 *
 *   vec_list_bits         stores base + stride * i for each set bit i, and may fill 64 places
 */
#ifndef HF_BASE_VECTOR_SCALAR_H
#define HF_BASE_VECTOR_SCALAR_H

#include "base/bytes.h"

#define VEC_BYTES 8

typedef uint64_t vec;
typedef struct {
    uint64_t high_bits;
} vec_mask;

HF_INLINE vec vec_load(const uint8_t *at) {
    return hf_load64(at);
}

HF_INLINE vec vec_load_part(const uint8_t *at, size_t n) {
    return hf_load_part(at, n);
}

HF_INLINE vec vec_splat(uint8_t byte) {
    return HF_EACH_BYTE(byte);
}

HF_INLINE vec vec_and(vec a, vec b) {
    return a & b;
}

HF_INLINE vec vec_or(vec a, vec b) {
    return a | b;
}

HF_INLINE vec vec_lower_ascii(vec bytes) {
    return hf_ascii_lower_word(bytes);
}

HF_INLINE vec_mask vec_equal(vec a, vec b) {
    uint64_t differ = a ^ b;
    uint64_t nonzero = ((differ & HF_EACH_BYTE(0x7F)) + HF_EACH_BYTE(0x7F)) | differ;
    return (vec_mask){~nonzero & HF_EACH_BYTE(0x80)};
}

HF_INLINE bool vec_beyond_ascii(vec bytes) {
    return (bytes & HF_EACH_BYTE(0x80)) != 0;
}

HF_INLINE uint64_t vec_quad_bits(vec bytes) {
    return (uint64_t)((uint8_t)bytes != 0xFF) | (uint64_t)((uint8_t)(bytes >> 32) != 0xFF) << 1;
}

/* One test for zero bytes serves all the pairs. */
#define VEC_OWN_PROBES
typedef vec vec_probe;

HF_INLINE vec_probe vec_probe_first(vec a, vec b, bool caseless) {
    (void)caseless;
    return a ^ b;
}

HF_INLINE vec_probe vec_probe_next(vec_probe differences, vec a, vec b, bool caseless) {
    (void)caseless;
    return differences | (a ^ b);
}

HF_INLINE vec_mask vec_probe_mask(vec_probe differences, bool caseless) {
    return vec_equal(caseless ? differences & ~vec_splat(HF_CASE_BIT) : differences, 0);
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
