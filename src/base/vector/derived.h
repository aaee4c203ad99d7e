/* Operations built from the vocabulary. Include an instruction set's header first. */
#ifndef HF_BASE_VECTOR_DERIVED_H
#define HF_BASE_VECTOR_DERIVED_H

/* Kernels answer for 64 positions at a time, a bit each, whatever the vector's width. */
enum { GROUP_BYTES = 64, GROUP_VECTORS = GROUP_BYTES / VEC_BYTES };

#ifndef VEC_OWN_PROBES
typedef vec_mask vec_probe;

HF_INLINE vec_probe vec_probe_first(vec a, vec b, bool caseless) {
    return vec_equal(caseless ? vec_or(a, vec_splat(HF_CASE_BIT)) : a, b);
}

HF_INLINE vec_probe vec_probe_next(vec_probe so_far, vec a, vec b, bool caseless) {
    return mask_and(so_far, vec_probe_first(a, b, caseless));
}

HF_INLINE vec_mask vec_probe_mask(vec_probe probe, bool caseless) {
    (void)caseless;
    return probe;
}
#endif

HF_INLINE void vec_store(uint8_t *at, vec bytes) {
    memcpy(at, &bytes, sizeof bytes);
}

HF_INLINE uint64_t group_bits(const vec_mask masks[GROUP_VECTORS]) {
    uint64_t bits = 0;
    HF_UNROLL
    for (size_t i = 0; i < GROUP_VECTORS; i++)
        bits |= mask_bits(masks[i]) << i * VEC_BYTES;
    return bits;
}

/* Bit i is set where at[i] is the byte that fills `bytes`. */
HF_INLINE uint64_t group_equal(const uint8_t *at, vec bytes) {
    vec_mask masks[GROUP_VECTORS];
    HF_UNROLL
    for (size_t i = 0; i < GROUP_VECTORS; i++)
        masks[i] = vec_equal(vec_load(at + i * VEC_BYTES), bytes);
    return group_bits(masks);
}

/* Runs `call`, whose last argument is a count from 1 to 8, with that count as a constant. */
#define WITH_CONSTANT_COUNT(count, call, ...)                                                      \
    ((count) == 2   ? call(__VA_ARGS__, 2)                                                         \
     : (count) == 3 ? call(__VA_ARGS__, 3)                                                         \
     : (count) == 1 ? call(__VA_ARGS__, 1)                                                         \
     : (count) == 4 ? call(__VA_ARGS__, 4)                                                         \
     : (count) == 5 ? call(__VA_ARGS__, 5)                                                         \
     : (count) == 6 ? call(__VA_ARGS__, 6)                                                         \
     : (count) == 7 ? call(__VA_ARGS__, 7)                                                         \
                    : call(__VA_ARGS__, 8))

#endif
