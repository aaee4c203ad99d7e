/* What the filters of sets share. Included once for each instruction set. */
#include "engines/multi/marks.h"

enum {
    /* The text is read in bursts, which the processor's own prefetching does not follow. This is a
     * little more than a window, so that all of the next window is ready when this one is done. */
    TEXT_AHEAD = HF_SET_WINDOW + 512,
    /* Lists of starts are written up to a group at a time, and so need this many places to spare.
     */
    LIST_SPARE = 64,
};

HF_INLINE size_t lowest_bit_or_64(uint64_t bits) {
#if defined(__BMI__) && defined(__x86_64__)
    return (size_t)__builtin_ia32_tzcnt_u64(bits);
#else
    return hf_lowest_bit(bits | UINT64_C(1) << 63) + (bits == 0);
#endif
}

/* Appends base + stride * i for each set bit i. */
HF_INLINE size_t append_bits(uint16_t *list, size_t count, uint64_t bits, size_t base,
                             size_t stride) {
    size_t total = count + hf_count_bits(bits);
#ifdef VEC_HAS_COMPRESS
    vec_list_bits(list + count, bits, base, stride);
#else
    /* Four at a time, whether or not there are so many, spares most mispredictions. */
    volatile uint16_t *next = list + count; /* or the four are packed first, which is slower */
    do {
        HF_UNROLL
        for (size_t i = 0; i < 4; i++, bits &= bits - 1)
            *next++ = (uint16_t)(base + stride * lowest_bit_or_64(bits));
    } while (next < list + total);
#endif
    return total;
}

HF_INLINE void mark_listed(hf_marks *marks, size_t starts, const uint16_t *list, size_t count) {
    uint64_t summary = 0;
    for (size_t at = 0; at < starts; at += (size_t)8 * GROUP_BYTES) {
        HF_UNROLL
        for (size_t i = 0; i < GROUP_BYTES; i += VEC_BYTES)
            vec_store((uint8_t *)marks->words + at / 8 + i, vec_splat(0));
    }
    for (size_t i = 0; i < count; i++) {
        assert(list[i] / 64U < hf_mark_words(starts));
        marks->words[list[i] / 64] |= UINT64_C(1) << list[i] % 64;
        summary |= UINT64_C(1) << list[i] / 64;
    }
    marks->summary = summary;
}

/* Copies n bytes, and writes at least `padding` zeros after them. It may write a vector more. */
static void copy_padded(const uint8_t *in, size_t n, size_t padding, uint8_t *out) {
    size_t at = 0;
    for (; at + VEC_BYTES <= n; at += VEC_BYTES) {
        vec bytes = vec_load(in + at);
        vec_store(out + at, bytes);
        __asm__(""); /* or the loop becomes a call of memcpy */
    }
    vec_store(out + at, vec_load_part(in + at, n - at));
    for (size_t zeros = 0; zeros < padding; zeros += VEC_BYTES) {
        vec_store(out + at + VEC_BYTES + zeros, vec_splat(0));
        __asm__("");
    }
}
