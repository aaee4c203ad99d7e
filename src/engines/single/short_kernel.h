/* Searches a short text for one pattern, with three probes that were chosen when it was compiled.
 * Nothing is learnt and no budget is kept, since the pattern is short too. Included once for each
 * instruction set, after capitals_kernel.h. */
#include "engines/single/single.h"

typedef struct {
    const uint8_t *base[HF_SHORT_PROBES];
    vec byte[HF_SHORT_PROBES];
    bool caseless;
    vec seen; /* the union of the bytes under the first probe */
} short_probes;

HF_INLINE short_probes load_short_probes(const hf_short_plan *plan, const uint8_t *text,
                                         bool caseless) {
    short_probes probes;
    probes.caseless = caseless;
    probes.seen = vec_splat(0);
    HF_UNROLL
    for (size_t i = 0; i < HF_SHORT_PROBES; i++) {
        probes.base[i] = text + plan->offset[i];
        probes.byte[i] = vec_load(plan->repeated[i]);
    }
    return probes;
}

/* Given the text under each probe. */
HF_INLINE vec_mask compare_short(short_probes *probes, const vec bytes[HF_SHORT_PROBES]) {
    probes->seen = vec_or(probes->seen, bytes[0]);
    vec_probe passing = vec_probe_first(bytes[0], probes->byte[0], probes->caseless);
    HF_UNROLL
    for (size_t i = 1; i < HF_SHORT_PROBES; i++)
        passing = vec_probe_next(passing, bytes[i], probes->byte[i], probes->caseless);
    return vec_probe_mask(passing, probes->caseless);
}

/* Tests `starts` starts from `at` on, VEC_BYTES at most. The mask's other bytes mean nothing. */
HF_INLINE vec_mask probe_short(short_probes *probes, size_t at, size_t starts) {
    vec bytes[HF_SHORT_PROBES];
    HF_UNROLL
    for (size_t i = 0; i < HF_SHORT_PROBES; i++)
        bytes[i] = starts < VEC_BYTES ? vec_load_part(probes->base[i] + at, starts)
                                      : vec_load(probes->base[i] + at);
    return compare_short(probes, bytes);
}

/* For two whole vectors of starts. */
HF_INLINE bool either_passes(short_probes *probes, size_t one, size_t other) {
    return mask_any(
        mask_or(probe_short(probes, one, VEC_BYTES), probe_short(probes, other, VEC_BYTES)));
}

#ifdef VEC_HAS_PERMUTE
/* Moves *position on, while that reads nothing for a start past the vector at `last`. It stops, and
 * returns true, at a vector of starts of which some pass. */
HF_INLINE bool slide_past_misses(short_probes *probes, const hf_short_plan *plan, size_t *position,
                                 size_t last) {
    if (last < (size_t)4 * VEC_BYTES)
        return false;
    vec to_second = vec_slide_by((size_t)(plan->offset[1] - plan->offset[0]));
    vec to_third = vec_slide_by((size_t)(plan->offset[2] - plan->offset[0]));
    vec bytes = vec_load(probes->base[0]);
    size_t at = 0;
    for (; at + VEC_BYTES <= last; at += VEC_BYTES) {
        vec next = vec_load(probes->base[0] + at + VEC_BYTES);
        vec slid[HF_SHORT_PROBES] = {bytes, vec_slide(bytes, next, to_second),
                                     vec_slide(bytes, next, to_third)};
        if (HF_UNLIKELY(mask_any(compare_short(probes, slid))))
            break;
        bytes = next;
    }
    *position = at;
    return at + VEC_BYTES <= last;
}
#else
#define slide_past_misses(probes, plan, position, last) false
#endif

/* The union of at least the first and the last `size` bytes, of n >= size + VEC_BYTES - 1. */
HF_INLINE vec both_ends(const uint8_t *text, size_t n, size_t size) {
    vec all = vec_or(vec_load(text), vec_load(text + n - VEC_BYTES));
    for (size_t at = VEC_BYTES; VEC_BYTES < HF_SHORT_PATTERN && at < size; at += VEC_BYTES)
        all = vec_or(all, vec_or(vec_load(text + at), vec_load(text + n - VEC_BYTES - at)));
    return all;
}

/* For a text with a vector of starts or more. Returns false if none can match. Otherwise the probes
 * pass no start before *first. It takes two vectors for each branch. */
HF_INLINE bool screen_vectors(const hf_short_plan *plan, const uint8_t *text, size_t n,
                              size_t *first, bool minds_capitals, bool caseless) {
    short_probes probes = load_short_probes(plan, text, caseless);
    size_t at = 0, last = n + 1 - plan->size - VEC_BYTES;
    bool passes = slide_past_misses(&probes, plan, &at, last);
    for (; !passes && at + VEC_BYTES < last; at += (size_t)2 * VEC_BYTES)
        if (HF_UNLIKELY(passes = either_passes(&probes, at, at + VEC_BYTES)))
            break;
    passes = passes || either_passes(&probes, hf_min(at, last), last);
    if (caseless && minds_capitals) /* the first probe has seen all but the ends */
        passes |= vec_beyond_ascii(vec_or(probes.seen, both_ends(text, n, plan->size)));
    *first = hf_min(at, last);
    return passes;
}

/* The first group of starts in [at, to) of which some pass, or else an empty group. */
HF_INLINE hf_group next_short_group(short_probes *probes, size_t at, size_t to) {
    if (to < VEC_BYTES)
        return (hf_group){at, (mask_bits(probe_short(probes, 0, to)) & hf_low_bits(to)) >> at};
    for (; at + VEC_BYTES < to; at += VEC_BYTES) {
        vec_mask passing = probe_short(probes, at, VEC_BYTES);
        if (HF_UNLIKELY(mask_any(passing)))
            return (hf_group){at, mask_bits(passing)};
    }
    size_t last = to - VEC_BYTES;
    return (hf_group){at, mask_bits(probe_short(probes, last, VEC_BYTES)) >> (at - last)};
}

HF_INLINE void search_short_with(hf_search *search, const hf_short_plan *plan, size_t to,
                                 bool caseless) {
    for (size_t at = search->position; at < to; at = hf_max(at + VEC_BYTES, search->position)) {
        /* Loading the probes again is cheaper than keeping them safe from a callback. */
        short_probes probes = load_short_probes(plan, search->text, caseless);
        hf_group group = next_short_group(&probes, at, to);
        if (!group.starts)
            return;
        at = group.at;
        for (uint64_t starts = group.starts; starts;) {
            size_t start = at + hf_lowest_bit(starts);
            starts &= starts - 1;
            if (hf_agreement(search->text + start, plan->pattern, plan->size, caseless) <
                plan->size)
                continue;
            if (!hf_take_occurrence(search, start, start + plan->size))
                return;
            starts = hf_starts_from(&group, starts, search->position);
        }
    }
}

/* For a search that is under way, such as a stream's. */
HF_INLINE void search_short_stretch(hf_search *search, size_t to, bool caseless) {
    const hf_short_plan *plan = search->searcher->shortcut_tables;
    size_t from = search->position, first = 0, end = to + plan->size - 1;
    bool minds_capitals = hf_must_watch_capitals(search);
    if (to >= from + VEC_BYTES &&
        !screen_vectors(plan, search->text + from, end - from, &first, minds_capitals, caseless))
        return;
    if (minds_capitals) {
        hf_stay_clear_of_capitals(search, end);
        to = hf_min(to, search->limit);
    }
    /* A spelling with a capital may start before `first`, but then the limit has been lowered. */
    search->position = hf_min(from + first, search->limit);
    search_short_with(search, plan, to, caseless);
}

static void search_short_exact(hf_search *search, size_t to) {
    search_short_stretch(search, to, false);
}

static void search_short_caseless(hf_search *search, size_t to) {
    search_short_stretch(search, to, true);
}

/* ---- hf_find, hf_count and hf_scan. Most short texts have no candidate, and for those no search
 * is ever set up. ---- */

HF_INLINE hf_status confirm_short_text(const hf_searcher *searcher, const uint8_t *text, size_t n,
                                       void *out, hf_callback callback, hf_resumption rest,
                                       bool caseless) {
    const hf_short_plan *plan = searcher->shortcut_tables;
    hf_goal goal = rest.goal;
    if (caseless && searcher->capitals && find_capitals(searcher->capitals, text, 0, n).starts)
        return hf_search_text(searcher, text, n, out, callback, goal);
    if (searcher->edges.kind != HF_ANYWHERE)
        return hf_resume_search(searcher, text, n, out, callback, rest);
    hf_search search = hf_search_begin(searcher, NULL);
    hf_aim_search(&search, text, n, out, callback, goal);
    search.position = rest.at;
    search_short_with(&search, plan, n + 1 - plan->size, caseless);
    return hf_conclude(&search);
}

static HF_NOINLINE hf_status confirm_exact_text(const hf_searcher *searcher, const uint8_t *text,
                                                size_t n, void *out, hf_callback callback,
                                                hf_resumption rest) {
    return confirm_short_text(searcher, text, n, out, callback, rest, false);
}

static HF_NOINLINE hf_status confirm_caseless_text(const hf_searcher *searcher, const uint8_t *text,
                                                   size_t n, void *out, hf_callback callback,
                                                   hf_resumption rest) {
    return confirm_short_text(searcher, text, n, out, callback, rest, true);
}

HF_INLINE hf_status conclude_short_text(const hf_searcher *searcher, const uint8_t *text, size_t n,
                                        void *out, hf_callback callback, hf_resumption rest,
                                        bool has_candidates, bool caseless) {
    if (HF_LIKELY(!has_candidates))
        return hf_status_of_none(rest.goal);
    return (caseless ? confirm_caseless_text : confirm_exact_text)(searcher, text, n, out, callback,
                                                                   rest);
}

/* For a text with a vector of starts or more. */
HF_INLINE hf_status search_vectors(const hf_searcher *searcher, const uint8_t *text, size_t n,
                                   void *out, hf_callback callback, hf_goal goal, bool caseless) {
    const hf_short_plan *plan = searcher->shortcut_tables;
    /* No spelling is shorter than the pattern, if this is the searcher's way to begin. */
    if (HF_UNLIKELY(n - plan->size >= HF_SHORT_STARTS))
        return n < plan->size ? hf_status_of_none(goal)
                              : hf_search_text(searcher, text, n, out, callback, goal);
    size_t first;
    bool passes = screen_vectors(plan, text, n, &first, searcher->capitals != NULL, caseless);
    return conclude_short_text(searcher, text, n, out, callback,
                               (hf_resumption){(uint32_t)first, goal}, passes, caseless);
}

static HF_NOINLINE hf_status search_exact_vectors(const hf_searcher *searcher, const uint8_t *text,
                                                  size_t n, void *out, hf_callback callback,
                                                  hf_goal goal) {
    return search_vectors(searcher, text, n, out, callback, goal, false);
}

static HF_NOINLINE hf_status search_caseless_vectors(const hf_searcher *searcher,
                                                     const uint8_t *text, size_t n, void *out,
                                                     hf_callback callback, hf_goal goal) {
    return search_vectors(searcher, text, n, out, callback, goal, true);
}

HF_INLINE hf_status search_short_text(const hf_searcher *searcher, const uint8_t *text, size_t n,
                                      void *out, hf_callback callback, hf_goal goal,
                                      bool caseless) {
    const hf_short_plan *plan = searcher->shortcut_tables;
    size_t last = n - plan->size;
    if (last >= VEC_BYTES - 1)
        return (caseless ? search_caseless_vectors : search_exact_vectors)(searcher, text, n, out,
                                                                           callback, goal);
    short_probes probes = load_short_probes(plan, text, caseless);
    bool passes = mask_bits(probe_short(&probes, 0, last + 1)) << (63 - last) != 0;
    passes |= caseless && searcher->capitals && holds_beyond_ascii(text, n);
    return conclude_short_text(searcher, text, n, out, callback, (hf_resumption){0, goal}, passes,
                               caseless);
}

static hf_status search_exact_text(const hf_searcher *searcher, const uint8_t *text, size_t n,
                                   void *out, hf_callback callback, hf_goal goal) {
    return search_short_text(searcher, text, n, out, callback, goal, false);
}

static hf_status search_caseless_text(const hf_searcher *searcher, const uint8_t *text, size_t n,
                                      void *out, hf_callback callback, hf_goal goal) {
    return search_short_text(searcher, text, n, out, callback, goal, true);
}
