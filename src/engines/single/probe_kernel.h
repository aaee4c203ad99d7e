/* Compares a few of the pattern's bytes against 128 text positions at once, and branches only once
 * for all of them. This is known as the generic SIMD substring search. It is included once for each
 * instruction set. */
#include "engines/single/probes.h"

enum {
    PROBE_STEP = 2 * GROUP_BYTES,
    STEP_VECTORS = 2 * GROUP_VECTORS,
    /* The processor's own prefetching stops at the end of each page. */
    PROBE_AHEAD = 4096,
};

/* Probes in registers. `count`, `caseless` and `slides` are constants wherever these are used, so
 * the loops unroll and the tests fold away. */
typedef struct {
    const uint8_t *base[HF_MAX_PROBES];
    vec byte[HF_MAX_PROBES];
    unsigned count;
    bool caseless;
    vec seen; /* if caseless, the union of the bytes under the first probe */

    bool slides; /* a step loads the text once, at the first probe, and slides it to the others */
    vec slide[HF_MAX_PROBES];
} loaded_probes;

HF_INLINE void load_probes(loaded_probes *loaded, const hf_probes *probes, const uint8_t *text,
                           bool caseless, unsigned count) {
    loaded->count = count;
    loaded->caseless = caseless;
    loaded->seen = vec_splat(0);
    loaded->slides = false;
    HF_UNROLL
    for (unsigned i = 0; i < count; i++) {
        loaded->base[i] = text + probes->offset[i];
        loaded->byte[i] = vec_splat(probes->byte[i] | (caseless ? HF_CASE_BIT : 0));
    }
}

#ifdef VEC_HAS_PERMUTE
/* Two straddling loads for each cache line still run at the speed of memory. */
enum { FEWEST_SLID_PROBES = 3 };

/* Moves the earliest probe to the front. Returns whether the others lie within a vector of it. */
HF_INLINE bool prepare_to_slide(hf_probes *probes, unsigned count) {
    size_t last = 0;
    for (unsigned i = 0; i < count; i++) {
        last = hf_max(last, probes->offset[i]);
        if (probes->offset[i] < probes->offset[0])
            hf_swap_probes(probes, 0, i);
    }
    return last - probes->offset[0] <= VEC_BYTES;
}

HF_INLINE void load_slides(loaded_probes *loaded) {
    loaded->slides = true;
    HF_UNROLL
    for (unsigned i = 1; i < loaded->count; i++)
        loaded->slide[i] = vec_slide_by((size_t)(loaded->base[i] - loaded->base[0]));
}

HF_INLINE vec bytes_under_probe(const loaded_probes *loaded, unsigned probe, size_t at) {
    const uint8_t *first = loaded->base[0] + at;
    return loaded->slides
               ? vec_slide(vec_load(first), vec_load(first + VEC_BYTES), loaded->slide[probe])
               : vec_load(loaded->base[probe] + at);
}
#else
enum { FEWEST_SLID_PROBES = HF_MAX_PROBES + 1 };
#define prepare_to_slide(probes, count) false
#define load_slides(loaded) ((void)0)
#define bytes_under_probe(loaded, probe, at) vec_load((loaded)->base[probe] + (at))
#endif

HF_INLINE vec_mask probe_vector(loaded_probes *loaded, size_t at) {
    vec first = vec_load(loaded->base[0] + at);
    if (loaded->caseless)
        loaded->seen = vec_or(loaded->seen, first);
    vec_probe passing = vec_probe_first(first, loaded->byte[0], loaded->caseless);
    HF_UNROLL
    for (unsigned i = 1; i < loaded->count; i++)
        passing = vec_probe_next(passing, bytes_under_probe(loaded, i, at), loaded->byte[i],
                                 loaded->caseless);
    return vec_probe_mask(passing, loaded->caseless);
}

HF_INLINE uint64_t probe_group(loaded_probes *loaded, size_t at) {
    vec_mask masks[GROUP_VECTORS];
    HF_UNROLL
    for (size_t i = 0; i < GROUP_VECTORS; i++)
        masks[i] = probe_vector(loaded, at + i * VEC_BYTES);
    return group_bits(masks);
}

/* For the starts [at, to), at most a group of them, without reading for any start past `to`. */
HF_INLINE uint64_t probe_last_starts(loaded_probes *loaded, const hf_probes *probes,
                                     const uint8_t *text, size_t at, size_t to) {
    if (to >= GROUP_BYTES)
        return probe_group(loaded, to - GROUP_BYTES) >> (GROUP_BYTES - (to - at));
    loaded->seen = vec_splat(0xFF);
    return hf_probe_one_by_one(probes, text, at, to);
}

/* How many starts from `at` until the first probe's loads no longer straddle cache lines. */
HF_INLINE size_t starts_to_alignment(const loaded_probes *loaded, size_t at) {
    return GROUP_BYTES - (uintptr_t)(loaded->base[0] + at) % GROUP_BYTES;
}

HF_INLINE hf_group *keep_group(hf_group *next, size_t at, uint64_t starts) {
    *next = (hf_group){at, starts};
    return next + (starts != 0);
}

/* Takes whole steps from *position while they end by `to`, and until there are enough groups. */
HF_INLINE hf_group *probe_steps(loaded_probes *loaded, size_t *position, size_t to, hf_group *next,
                                const hf_group *enough, bool dense) {
    size_t at = *position, end = at + hf_excess(to, at) / PROBE_STEP * PROBE_STEP;
    for (bool wants_more = next < enough; at < end && wants_more; at += PROBE_STEP) {
        hf_prefetch_beyond(loaded->base[0] + at, PROBE_AHEAD);
        hf_prefetch_beyond(loaded->base[0] + at, PROBE_AHEAD + GROUP_BYTES);
        vec_mask masks[STEP_VECTORS];
        vec_mask any = masks[0] = probe_vector(loaded, at);
        HF_UNROLL
        for (size_t i = 1; i < STEP_VECTORS; i++) {
            masks[i] = probe_vector(loaded, at + i * VEC_BYTES);
            any = mask_or(any, masks[i]);
        }
        if (dense || HF_UNLIKELY(mask_any(any))) {
            next = keep_group(next, at, group_bits(masks));
            next = keep_group(next, at + GROUP_BYTES, group_bits(masks + GROUP_VECTORS));
            wants_more = next < enough;
        }
    }
    *position = at;
    return next;
}

HF_INLINE void probe_with(const hf_probes *given, hf_filter_run *run, bool caseless,
                          unsigned count) {
    hf_probes probes = *given;
    bool slides = count >= FEWEST_SLID_PROBES && prepare_to_slide(&probes, count);
    loaded_probes loaded;
    load_probes(&loaded, &probes, run->text, caseless, count);
    size_t at = run->from, to = run->to;
    hf_group *next = run->groups, *enough = next + run->wanted;

    if (to - at >= GROUP_BYTES) {
        size_t head = starts_to_alignment(&loaded, at);
        next = keep_group(next, at, probe_group(&loaded, at) & hf_low_bits(head));
        at += head;
    }
    if (slides) { /* sliding reads a vector further */
        size_t end = hf_excess(to, VEC_BYTES);
        load_slides(&loaded);
        next = run->dense ? probe_steps(&loaded, &at, end, next, enough, true)
                          : probe_steps(&loaded, &at, end, next, enough, false);
        loaded.slides = false;
    } else {
        next = run->dense ? probe_steps(&loaded, &at, to, next, enough, true)
                          : probe_steps(&loaded, &at, to, next, enough, false);
    }
    while (at < to && next < enough) {
        size_t end = hf_min(at + GROUP_BYTES, to);
        next = keep_group(next, at, probe_last_starts(&loaded, &probes, run->text, at, end));
        at = end;
    }
    run->from = at;
    run->count = (size_t)(next - run->groups);
    run->beyond_ascii = caseless && vec_beyond_ascii(loaded.seen);
    run->seen_offset = probes.offset[0];
}

HF_INLINE size_t count_in_groups(loaded_probes *loaded, size_t *position, size_t to) {
    size_t total = 0, at = *position;
    HF_UNROLL_BY(2)
    for (size_t groups = hf_excess(to, at) / GROUP_BYTES; groups > 0; groups--) {
        hf_prefetch_beyond(loaded->base[0] + at, PROBE_AHEAD);
        total += hf_count_bits(probe_group(loaded, at));
        at += GROUP_BYTES;
    }
    *position = at;
    return total;
}

HF_INLINE size_t count_probed_with(const hf_probes *given, const uint8_t *text, size_t at,
                                   size_t to, bool caseless, unsigned count) {
    hf_probes probes = *given;
    bool slides = count >= FEWEST_SLID_PROBES && prepare_to_slide(&probes, count);
    loaded_probes loaded;
    load_probes(&loaded, &probes, text, caseless, count);
    size_t total = 0;
    if (to - at >= (size_t)4 * GROUP_BYTES) {
        size_t head = starts_to_alignment(&loaded, at);
        total = hf_count_bits(probe_group(&loaded, at) & hf_low_bits(head));
        at += head;
    }
    if (slides) {
        load_slides(&loaded);
        total += count_in_groups(&loaded, &at, hf_excess(to, VEC_BYTES));
        loaded.slides = false;
    }
    total += count_in_groups(&loaded, &at, to);
    return at < to ? total + hf_count_bits(probe_last_starts(&loaded, &probes, text, at, to))
                   : total;
}

static void probe(const hf_probes *probes, hf_filter_run *run) {
    if (probes->caseless)
        WITH_CONSTANT_COUNT(probes->count, probe_with, probes, run, true);
    else
        WITH_CONSTANT_COUNT(probes->count, probe_with, probes, run, false);
}

static size_t count_probed(const hf_probes *probes, const uint8_t *text, size_t from, size_t to) {
    return probes->caseless
               ? WITH_CONSTANT_COUNT(probes->count, count_probed_with, probes, text, from, to, true)
               : WITH_CONSTANT_COUNT(probes->count, count_probed_with, probes, text, from, to,
                                     false);
}
