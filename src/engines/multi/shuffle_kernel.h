/* Included once for each instruction set, after hashed_kernel.h. */
#include "engines/multi/shuffle.h"

#ifdef VEC_HAS_LOOKUP

typedef struct {
    const uint8_t *base[HF_MOST_LOOKUPS];
    vec buckets[HF_MOST_LOOKUPS];
    vec_shift shift[HF_MOST_LOOKUPS];
    unsigned count;
    bool plain;
} loaded_lookups;

HF_INLINE vec surviving_buckets(const loaded_lookups *loaded, size_t at) {
    vec buckets = vec_splat(0xFF);
    HF_UNROLL
    for (unsigned i = 0; i < loaded->count; i++) {
        vec bytes = vec_load(loaded->base[i] + at);
        if (!loaded->plain)
            bytes = vec_nibbles(bytes, loaded->shift[i]);
        buckets = vec_and(buckets, vec_lookup(loaded->buckets[i], bytes));
    }
    return buckets;
}

HF_INLINE uint64_t shuffle_group(const loaded_lookups *loaded, size_t at) {
    vec_mask empty[GROUP_VECTORS];
    HF_UNROLL
    for (size_t i = 0; i < GROUP_VECTORS; i++)
        empty[i] = vec_equal(surviving_buckets(loaded, at + i * VEC_BYTES), vec_splat(0));
    return ~group_bits(empty);
}

HF_INLINE size_t shuffle_with(const hf_shuffle_filter *filter, const uint8_t *text, size_t starts,
                              uint16_t *passed, bool plain, unsigned lookups) {
    loaded_lookups loaded;
    loaded.count = lookups;
    loaded.plain = plain;
    HF_UNROLL
    for (unsigned i = 0; i < lookups; i++) {
        loaded.base[i] = text + filter->offset[i];
        loaded.buckets[i] = vec_table(filter->buckets[i]);
        loaded.shift[i] = vec_shift_by(filter->shift[i]);
    }
    size_t count = 0, at = 0;
    for (; at + GROUP_BYTES <= starts; at += GROUP_BYTES) {
        hf_prefetch_beyond(text + at, TEXT_AHEAD);
        uint64_t bits = shuffle_group(&loaded, at);
        if (HF_UNLIKELY(bits))
            count = append_bits(passed, count, bits, at, 1);
    }
    if (at == starts)
        return count;
    size_t last = starts - GROUP_BYTES;
    return append_bits(passed, count, shuffle_group(&loaded, last) >> (at - last), at, 1);
}

static size_t shuffle(const hf_shuffle_filter *filter, const uint8_t *text, size_t starts,
                      uint16_t *passed) {
    return filter->plain ? WITH_CONSTANT_COUNT(filter->count, shuffle_with, filter, text, starts,
                                               passed, true)
                         : WITH_CONSTANT_COUNT(filter->count, shuffle_with, filter, text, starts,
                                               passed, false);
}

#define SHUFFLE_KERNEL shuffle
#else
#define SHUFFLE_KERNEL NULL
#endif
