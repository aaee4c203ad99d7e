/* Rolls Rabin and Karp's hash for one pattern, 64 bytes at a time.
 *
 * The textbook step is hash = (hash r + entering - leaving r^m) mod p. Each step must wait for the
 * multiplication and the remainder of the one before, and that makes it slower than brute force.
 *
 * So scale the hash after k steps by r^(64 - k). A step then only adds two products, whose weights
 * depend on k alone and are known beforehand. The pattern's hash is scaled to match. After 64 steps
 * the scale is 1, and the sum is the ordinary hash again. */
#ifndef HF_ENGINES_CLASSIC_RK_BLOCKS_H
#define HF_ENGINES_CLASSIC_RK_BLOCKS_H

#include "base/bytes.h"

/* The largest prime below 2^32. The compiler turns a remainder by a constant into products. */
#define HF_RK_PRIME UINT64_C(4294967291)

/* p times this is 1, modulo 2^64. So a product with it undoes a multiplication by p: it is small
 * for a multiple of p, and large for any other number. Every weight comes multiplied by it. */
#define HF_RK_INVERSE UINT64_C(0x70A3D70A33333333)
_Static_assert(HF_RK_PRIME *HF_RK_INVERSE == 1, "it is the inverse");

enum { HF_RK_BLOCK = 64 };

typedef struct {
    uint64_t scale;  /* r^64 */
    uint64_t sought; /* the pattern's hash */
    struct {
        uint64_t entering, leaving; /* the weights of those two bytes */
        uint64_t drift;             /* how the pattern's scaled hash falls in this step */
    } steps[HF_RK_BLOCK];
} hf_rk_blocks;

/* `leaving` is r^m. */
static inline void hf_rk_blocks_prepare(hf_rk_blocks *blocks, uint64_t radix, uint64_t leaving,
                                        uint64_t sought) {
    uint64_t scale = 1, drift = sought * (radix - 1) % HF_RK_PRIME;
    for (size_t k = HF_RK_BLOCK; k-- > 0; scale = scale * radix % HF_RK_PRIME) {
        blocks->steps[k].entering = scale * HF_RK_INVERSE;
        blocks->steps[k].leaving = (HF_RK_PRIME - leaving) * scale % HF_RK_PRIME * HF_RK_INVERSE;
        blocks->steps[k].drift = drift * scale % HF_RK_PRIME * HF_RK_INVERSE;
    }
    blocks->scale = scale;
    blocks->sought = sought;
}

/* Rolls a window of m bytes on by a block, or only until its hash is the pattern's. Returns how
 * far that was. */
static inline size_t hf_rk_roll_block(const hf_rk_blocks *blocks, const uint8_t *window, size_t m,
                                      uint32_t *hash) {
    /* This is the window's scaled hash less the pattern's. */
    uint64_t gap = (*hash + HF_RK_PRIME - blocks->sought) % HF_RK_PRIME;
    gap = gap * blocks->scale % HF_RK_PRIME * HF_RK_INVERSE;
    HF_UNROLL
    for (size_t k = 0; k < HF_RK_BLOCK; k++) {
        uint64_t change = window[k + m] * blocks->steps[k].entering +
                          window[k] * blocks->steps[k].leaving + blocks->steps[k].drift;
        __asm__("" : "+r"(change)); /* or the three terms are added to `gap` one after another */
        gap += change;
        if (HF_UNLIKELY(gap <= UINT64_MAX / HF_RK_PRIME)) {
            *hash = (uint32_t)blocks->sought;
            return k + 1;
        }
    }
    *hash = (uint32_t)((gap * HF_RK_PRIME + blocks->sought) % HF_RK_PRIME);
    return HF_RK_BLOCK;
}

#endif
