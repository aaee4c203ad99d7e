/* Compares a few of the pattern's bytes against 128 text positions at once, and branches only once
 * for all of them. This is known as the generic SIMD substring search. It is included once for each
 * instruction set. */
#include "engines/single/probes.h"

/* Probes in registers. `count` is a constant wherever these are used, so the loops unroll. */
typedef struct {
    const uint8_t *base[HF_MAX_PROBES];
    vec byte[HF_MAX_PROBES];
    unsigned count;
} loaded_probes;

HF_INLINE void load_probes(loaded_probes *loaded, const hf_probes *probes, const uint8_t *text,
                           unsigned count) {
    loaded->count = count;
    HF_UNROLL
    for (unsigned i = 0; i < count; i++) {
        loaded->base[i] = text + probes->offset[i];
        loaded->byte[i] = vec_splat(probes->byte[i]);
    }
}

HF_INLINE vec_mask probe_vector(const loaded_probes *loaded, size_t at) {
    vec_probe passing = vec_probe_first(vec_load(loaded->base[0] + at), loaded->byte[0]);
    HF_UNROLL
    for (unsigned i = 1; i < loaded->count; i++)
        passing = vec_probe_next(passing, vec_load(loaded->base[i] + at), loaded->byte[i]);
    return vec_probe_mask(passing);
}

HF_INLINE uint64_t probe_group(const loaded_probes *loaded, size_t at) {
    vec_mask masks[GROUP_VECTORS];
    HF_UNROLL
    for (size_t i = 0; i < GROUP_VECTORS; i++)
        masks[i] = probe_vector(loaded, at + i * VEC_BYTES);
    return group_bits(masks);
}

/* For the starts [at, to), at most a group of them, without reading for any start past `to`. */
HF_INLINE uint64_t probe_last_starts(const loaded_probes *loaded, const hf_probes *probes,
                                     size_t at, size_t to) {
    if (to >= GROUP_BYTES)
        return probe_group(loaded, to - GROUP_BYTES) >> (GROUP_BYTES - (to - at));
    uint64_t starts = 0;
    for (size_t start = at; start < to; start++) {
        bool passes = true;
        for (unsigned i = 0; i < loaded->count; i++)
            passes &= loaded->base[i][start] == probes->byte[i];
        starts |= (uint64_t)passes << (start - at);
    }
    return starts;
}

/* How many starts from `at` until the first probe's loads no longer straddle cache lines. */
HF_INLINE size_t starts_to_alignment(const loaded_probes *loaded, size_t at) {
    return GROUP_BYTES - (uintptr_t)(loaded->base[0] + at) % GROUP_BYTES;
}

HF_INLINE hf_group *keep_group(hf_group *next, size_t at, uint64_t starts) {
    *next = (hf_group){at, starts};
    return next + (starts != 0);
}

HF_INLINE void probe_with(const hf_probes *probes, hf_filter_run *run, unsigned count) {
    enum { STEP = 2 * GROUP_BYTES };
    loaded_probes loaded;
    load_probes(&loaded, probes, run->text, count);
    size_t at = run->from, to = run->to;
    hf_group *next = run->groups, *enough = next + run->wanted;

    if (to - at >= GROUP_BYTES) {
        size_t head = starts_to_alignment(&loaded, at);
        next = keep_group(next, at, probe_group(&loaded, at) & hf_low_bits(head));
        at += head;
    }
    size_t steps_end = at + (to - at) / STEP * STEP;
    if (run->dense) {
        for (; at < steps_end && next < enough; at += STEP) {
            next = keep_group(next, at, probe_group(&loaded, at));
            next = keep_group(next, at + GROUP_BYTES, probe_group(&loaded, at + GROUP_BYTES));
        }
    } else if (next < enough) {
        while (at < steps_end) {
            vec_mask masks[2 * GROUP_VECTORS];
            vec_mask any = masks[0] = probe_vector(&loaded, at);
            HF_UNROLL
            for (size_t i = 1; i < HF_COUNT_OF(masks); i++) {
                masks[i] = probe_vector(&loaded, at + i * VEC_BYTES);
                any = mask_or(any, masks[i]);
            }
            at += STEP;
            if (HF_UNLIKELY(mask_any(any))) {
                next = keep_group(next, at - STEP, group_bits(masks));
                next = keep_group(next, at - GROUP_BYTES, group_bits(masks + GROUP_VECTORS));
                if (next >= enough)
                    break;
            }
        }
    }
    while (at < to && next < enough) {
        size_t end = hf_min(at + GROUP_BYTES, to);
        next = keep_group(next, at, probe_last_starts(&loaded, probes, at, end));
        at = end;
    }
    run->from = at;
    run->count = (size_t)(next - run->groups);
}

HF_INLINE size_t count_probed_with(const hf_probes *probes, const uint8_t *text, size_t at,
                                   size_t to, unsigned count) {
    loaded_probes loaded;
    load_probes(&loaded, probes, text, count);
    size_t total = 0;
    if (to - at >= (size_t)4 * GROUP_BYTES) {
        size_t head = starts_to_alignment(&loaded, at);
        total = count_bits(probe_group(&loaded, at) & hf_low_bits(head));
        at += head;
    }
    HF_UNROLL_BY(2)
    for (size_t groups = (to - at) / GROUP_BYTES; groups > 0; groups--) {
        total += count_bits(probe_group(&loaded, at));
        at += GROUP_BYTES;
    }
    return at < to ? total + count_bits(probe_last_starts(&loaded, probes, at, to)) : total;
}

static void probe(const hf_probes *probes, hf_filter_run *run) {
    WITH_CONSTANT_COUNT(probes->count, probe_with, probes, run);
}

static size_t count_probed(const hf_probes *probes, const uint8_t *text, size_t from, size_t to) {
    return WITH_CONSTANT_COUNT(probes->count, count_probed_with, probes, text, from, to);
}
