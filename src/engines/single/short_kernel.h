/* Searches a short text for one pattern, with three probes that were chosen when it was compiled.
 * Nothing is learnt and no budget is kept, since the pattern is short too. Included once for each
 * instruction set, after capitals_kernel.h. */
#include "engines/single/single.h"

typedef struct {
    const uint8_t *base[HF_SHORT_PROBES];
    vec byte[HF_SHORT_PROBES];
    bool caseless;
} short_probes;

HF_INLINE short_probes load_short_probes(const hf_short_plan *plan, const uint8_t *text,
                                         bool caseless) {
    short_probes probes;
    probes.caseless = caseless;
    HF_UNROLL
    for (size_t i = 0; i < HF_SHORT_PROBES; i++) {
        probes.base[i] = text + plan->offset[i];
        probes.byte[i] = vec_load(plan->repeated[i]);
    }
    return probes;
}

/* Tests `starts` starts from `at` on, VEC_BYTES at most. The mask's other bytes mean nothing. */
HF_INLINE vec_mask probe_short(const short_probes *probes, size_t at, size_t starts) {
    vec bytes[HF_SHORT_PROBES];
    HF_UNROLL
    for (size_t i = 0; i < HF_SHORT_PROBES; i++)
        bytes[i] = starts < VEC_BYTES ? vec_load_part(probes->base[i] + at, starts)
                                      : vec_load(probes->base[i] + at);
    vec_probe passing = vec_probe_first(bytes[0], probes->byte[0], probes->caseless);
    HF_UNROLL
    for (size_t i = 1; i < HF_SHORT_PROBES; i++)
        passing = vec_probe_next(passing, bytes[i], probes->byte[i], probes->caseless);
    return vec_probe_mask(passing, probes->caseless);
}

/* The first group of starts in [at, to) of which some pass, or else an empty group. */
HF_INLINE hf_group next_short_group(const short_probes *probes, size_t at, size_t to) {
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

static void search_short_exact(hf_search *search, size_t to) {
    search_short_with(search, search->searcher->shortcut_tables, to, false);
}

static void search_short_caseless(hf_search *search, size_t to) {
    search_short_with(search, search->searcher->shortcut_tables, to, true);
}

/* ---- hf_find, hf_count and hf_scan. Most short texts have no candidate, and for those no search
 * is ever set up. ---- */

/* `goal_and_at` holds the goal in its lowest bit, and above it where the first candidates lie. With
 * a seventh argument, calls of this could not be plain jumps. */
HF_INLINE hf_status confirm_short_text(const hf_searcher *searcher, const uint8_t *text, size_t n,
                                       void *out, hf_callback callback, size_t goal_and_at,
                                       bool caseless) {
    const hf_short_plan *plan = searcher->shortcut_tables;
    hf_goal goal = (hf_goal)(goal_and_at % 2);
    if (searcher->edges.kind != HF_ANYWHERE ||
        (caseless && searcher->capitals && find_capitals(searcher->capitals, text, 0, n).starts))
        return hf_search_text(searcher, text, n, out, callback, goal);
    hf_search search = hf_search_begin(searcher, NULL);
    hf_aim_search(&search, text, n, out, callback, goal);
    search.position = goal_and_at / 2;
    search_short_with(&search, plan, n + 1 - plan->size, caseless);
    return hf_conclude(&search);
}

static HF_NOINLINE hf_status confirm_exact_text(const hf_searcher *searcher, const uint8_t *text,
                                                size_t n, void *out, hf_callback callback,
                                                size_t goal_and_at) {
    return confirm_short_text(searcher, text, n, out, callback, goal_and_at, false);
}

static HF_NOINLINE hf_status confirm_caseless_text(const hf_searcher *searcher, const uint8_t *text,
                                                   size_t n, void *out, hf_callback callback,
                                                   size_t goal_and_at) {
    return confirm_short_text(searcher, text, n, out, callback, goal_and_at, true);
}

HF_INLINE hf_status search_short_text(const hf_searcher *searcher, const uint8_t *text, size_t n,
                                      void *out, hf_callback callback, hf_goal goal,
                                      bool caseless) {
    const hf_short_plan *plan = searcher->shortcut_tables;
    /* No spelling is shorter than the pattern, if this is the searcher's way to begin. */
    if (HF_UNLIKELY(n - plan->size >= HF_SHORT_STARTS))
        return n < plan->size ? hf_status_of_none(goal)
                              : hf_search_text(searcher, text, n, out, callback, goal);
    short_probes probes = load_short_probes(plan, text, caseless);
    hf_group group = next_short_group(&probes, 0, n + 1 - plan->size);
    if (HF_LIKELY(!group.starts &&
                  !(caseless && searcher->capitals && holds_beyond_ascii(text, n))))
        return hf_status_of_none(goal);
    return (caseless ? confirm_caseless_text : confirm_exact_text)(searcher, text, n, out, callback,
                                                                   group.at * 2 + goal);
}

static hf_status search_exact_text(const hf_searcher *searcher, const uint8_t *text, size_t n,
                                   void *out, hf_callback callback, hf_goal goal) {
    return search_short_text(searcher, text, n, out, callback, goal, false);
}

static hf_status search_caseless_text(const hf_searcher *searcher, const uint8_t *text, size_t n,
                                      void *out, hf_callback callback, hf_goal goal) {
    return search_short_text(searcher, text, n, out, callback, goal, true);
}
