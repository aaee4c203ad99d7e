/* Included once for each instruction set. */
#include "engines/signature/signatures.h"

typedef struct {
    const uint8_t *base[HF_MASKED_PROBES];
    vec mask[HF_MASKED_PROBES], value[HF_MASKED_PROBES];
} loaded_masks;

HF_INLINE vec_mask test_masks(const loaded_masks *loaded, size_t at, unsigned count) {
    vec_probe passing = vec_probe_first(vec_and(vec_load(loaded->base[0] + at), loaded->mask[0]),
                                        loaded->value[0], false);
    HF_UNROLL
    for (unsigned i = 1; i < count; i++)
        passing = vec_probe_next(passing, vec_and(vec_load(loaded->base[i] + at), loaded->mask[i]),
                                 loaded->value[i], false);
    return vec_probe_mask(passing, false);
}

HF_INLINE size_t find_masked_with(const hf_masked_probes *probes, const uint8_t *text, size_t at,
                                  size_t to, unsigned count) {
    loaded_masks loaded;
    HF_UNROLL
    for (unsigned i = 0; i < count; i++) {
        loaded.base[i] = text + probes->offset[i];
        loaded.mask[i] = vec_splat(probes->mask[i]);
        loaded.value[i] = vec_splat(probes->value[i]);
    }
    for (; at + VEC_BYTES <= to; at += VEC_BYTES) {
        vec_mask passing = test_masks(&loaded, at, count);
        if (mask_any(passing))
            return at + hf_lowest_bit(mask_bits(passing));
    }
    return at;
}

static size_t find_masked(const hf_masked_probes *probes, const uint8_t *text, size_t at,
                          size_t to) {
    return WITH_CONSTANT_COUNT(probes->count, find_masked_with, probes, text, at, to);
}

/* The compiler's own vectors serve here, as the vocabulary has no way from masks back to bytes. */
typedef uint8_t residue_lanes __attribute__((vector_size(VEC_BYTES < 16 ? 16 : VEC_BYTES)));

typedef int8_t signed_lanes __attribute__((vector_size(sizeof(residue_lanes))));

HF_INLINE void encode_lanes(const uint8_t *in, uint8_t *out, bool as_bases) {
    residue_lanes bytes;
    memcpy(&bytes, in, sizeof bytes);
    /* Lowers letters, and lifts control characters clear of the bases' bits. */
    residue_lanes letters = bytes | ((residue_lanes)((signed_lanes)bytes > 0x40) & 0x20) |
                            ((residue_lanes)((bytes & 0xF0) == 0) & 0x10);
    if (as_bases) {
        residue_lanes bases = ((residue_lanes)(letters == 'a') & HF_BASE_A) |
                              ((residue_lanes)(letters == 'c') & HF_BASE_C) |
                              ((residue_lanes)(letters == 'g') & HF_BASE_G) |
                              ((residue_lanes)((letters | 1) == 'u') & HF_BASE_T);
        letters = bases | (letters & (residue_lanes)(bases == 0));
    }
    memcpy(out, &letters, sizeof letters);
}

HF_INLINE void encode_with(const uint8_t *in, size_t n, bool as_bases, uint8_t *out) {
    size_t at = 0;
    for (; at + sizeof(residue_lanes) <= n; at += sizeof(residue_lanes))
        encode_lanes(in + at, out + at, as_bases);
    uint8_t last[sizeof(residue_lanes)] = {0};
    memcpy(last, in + at, n - at);
    encode_lanes(last, last, as_bases);
    memcpy(out + at, last, n - at);
}

static void encode_residues(const uint8_t *in, size_t n, bool as_bases, uint8_t *out) {
    if (as_bases)
        encode_with(in, n, true, out);
    else
        encode_with(in, n, false, out);
}
