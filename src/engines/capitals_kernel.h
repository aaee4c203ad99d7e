/* Finds capitals beyond ASCII. Included once for each instruction set. */
#include "engines/capitals.h"

HF_INLINE vec_mask capital_leads(const hf_capitals *capitals, vec bytes) {
    vec masked = vec_and(bytes, vec_splat(capitals->lead_mask));
    return mask_or(vec_equal(masked, vec_splat(capitals->leads[0])),
                   vec_equal(masked, vec_splat(capitals->leads[1])));
}

#ifdef VEC_HAS_LOOKUP
HF_INLINE vec capital_halves(const uint8_t halves[2][16], vec bytes) {
    return vec_and(vec_lookup(vec_table(halves[0]), vec_nibbles(bytes, vec_shift_by(0))),
                   vec_lookup(vec_table(halves[1]), vec_nibbles(bytes, vec_shift_by(4))));
}
#endif

/* For at most a group of places. Reads one byte more. */
HF_INLINE uint64_t capitals_among(const hf_capitals *capitals, const uint8_t *at, size_t places) {
#ifdef VEC_HAS_LOOKUP
    if (places == GROUP_BYTES) {
        vec_mask other[GROUP_VECTORS];
        HF_UNROLL
        for (size_t i = 0; i < GROUP_VECTORS; i++, at += VEC_BYTES)
            other[i] = vec_equal(vec_and(capital_halves(capitals->halves, vec_load(at)),
                                         capital_halves(capitals->halves + 2, vec_load(at + 1))),
                                 vec_splat(0));
        return ~group_bits(other);
    }
#endif
    uint64_t found = 0;
    for (size_t done = 0; done < places; done += VEC_BYTES) {
        vec bytes = places - done >= VEC_BYTES ? vec_load(at + done)
                                               : vec_load_part(at + done, places - done);
        for (uint64_t leads = mask_bits(capital_leads(capitals, bytes)); leads;
             leads &= leads - 1) {
            size_t place = done + hf_lowest_bit(leads);
            found |= (uint64_t)hf_may_be_capital(capitals, at + place) << place;
        }
    }
    return found;
}

HF_INLINE bool holds_capital_lead(const hf_capitals *capitals, const uint8_t *at, size_t size) {
    vec all = vec_load(at);
    HF_UNROLL_BY(8)
    for (size_t i = VEC_BYTES; i < size; i += VEC_BYTES)
        all = vec_or(all, vec_load(at + i));
    if (HF_LIKELY(!vec_beyond_ascii(all)))
        return false;
    vec_mask leads = capital_leads(capitals, vec_load(at));
    HF_UNROLL_BY(8)
    for (size_t i = VEC_BYTES; i < size; i += VEC_BYTES)
        leads = mask_or(leads, capital_leads(capitals, vec_load(at + i)));
    return mask_any(leads);
}

static HF_NOINLINE hf_group find_capitals_in_steps(const hf_capitals *capitals, const uint8_t *text,
                                                   size_t at, size_t to) {
    enum { STEP = 4 * GROUP_BYTES };
    while (at + 1 < to) {
        /* Aligned loads are faster, so the first step ends on a cache line. */
        size_t end = hf_min(at + STEP - (uintptr_t)(text + at) % GROUP_BYTES, to - 1);
        if (to - at > STEP && !holds_capital_lead(capitals, text + at, STEP))
            at = end;
        for (; at < end; at += GROUP_BYTES) {
            uint64_t found = capitals_among(capitals, text + at, hf_min(to - 1 - at, GROUP_BYTES));
            if (found)
                return (hf_group){at, found};
        }
        at = end;
    }
    return (hf_group){to, 0};
}

/* Whether any of n bytes is above 127. */
HF_INLINE bool holds_beyond_ascii(const uint8_t *text, size_t n) {
    if (n < VEC_BYTES)
        return vec_beyond_ascii(vec_load_part(text, n));
    vec all = vec_load(text + n - VEC_BYTES);
    size_t at = 0;
    if (n > (size_t)4 * VEC_BYTES) { /* aligned loads are faster */
        all = vec_or(all, vec_load(text));
        at = VEC_BYTES - (uintptr_t)text % VEC_BYTES;
    }
    for (; at + VEC_BYTES < n; at += VEC_BYTES)
        all = vec_or(all, vec_load(text + at));
    return vec_beyond_ascii(all);
}

static hf_group find_capitals(const hf_capitals *capitals, const uint8_t *text, size_t at,
                              size_t to) {
    enum { SHORT_TEXT = 2048 };
    if (to - at <= SHORT_TEXT && !holds_beyond_ascii(text + at, to - at))
        return (hf_group){to, 0};
    return find_capitals_in_steps(capitals, text, at, to);
}
