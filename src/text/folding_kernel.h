/* Included once for each instruction set. */

HF_INLINE vec lower_vector(const uint8_t *in, uint8_t *out) {
    vec bytes = vec_load(in), lowered = vec_lower_ascii(bytes);
    memcpy(out, &lowered, sizeof lowered);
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
    return count_bits(mask_bits(vec_equal(vec_and(all, vec_splat(0x80)), vec_splat(0)))) <
           VEC_BYTES;
}
