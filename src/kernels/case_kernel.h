/* Lowers ASCII, and runs the case filter. Included once for each instruction set. */
#include "kernels/case_filter.h"

HF_INLINE vec lower_vector(const uint8_t *in, uint8_t *out) {
    vec bytes = vec_load(in);
    vec_store(out, vec_lower_ascii(bytes));
    return bytes;
}

static bool lower_ascii(const uint8_t *in, size_t n, uint8_t *out) {
    if (n < VEC_BYTES) {
        uint8_t all = 0;
        for (size_t i = 0; i < n; i++)
            all |= out[i] = hf_ascii_lower(in[i]);
        return all >= 0x80;
    }
    vec all = lower_vector(in + n - VEC_BYTES, out + n - VEC_BYTES);
    HF_UNROLL_BY(4)
    for (size_t at = 0; at < n / VEC_BYTES * VEC_BYTES; at += VEC_BYTES)
        all = vec_or(all, lower_vector(in + at, out + at));
    return vec_beyond_ascii(all);
}

static size_t find_flagged(const hf_case_filter *given, const uint8_t *text, size_t at, size_t to) {
    const hf_case_filter filter = *given;
    for (; at + GROUP_BYTES <= to; at += GROUP_BYTES) {
        vec_mask flagged[GROUP_VECTORS];
        HF_UNROLL
        for (size_t i = 0; i < GROUP_VECTORS; i++) {
            const uint8_t *place = text + at + i * VEC_BYTES;
            vec_probe passing = vec_probe_first(
                vec_and(vec_load(place + filter.offset[0]), vec_splat(filter.mask[0])),
                vec_splat(filter.bits[0]), false);
            HF_UNROLL
            for (size_t j = 1; j < HF_CASE_PROBES; j++)
                passing = vec_probe_next(
                    passing, vec_and(vec_load(place + filter.offset[j]), vec_splat(filter.mask[j])),
                    vec_splat(filter.bits[j]), false);
            flagged[i] = vec_probe_mask(passing, false);
            HF_UNROLL
            for (size_t j = 0; j < HF_CASE_ESCAPES; j++)
                flagged[i] =
                    mask_or(flagged[i], vec_equal(vec_load(place), vec_splat(filter.escape[j])));
        }
        uint64_t bits = group_bits(flagged);
        if (bits)
            return at + hf_lowest_bit(bits);
    }
    return at;
}
