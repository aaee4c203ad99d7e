/* Finds pivots, and the starts that they allow. Included once for each instruction set, after
 * marks_kernel.h. */
#include "engines/multi/hashed.h"

enum { MOST_PIVOTS = HF_SET_WINDOW / 4 };

HF_INLINE vec_mask pivots_among(const hf_pivot_shape *shape, vec bytes, bool caseless) {
    vec blurred = vec_or(bytes, vec_splat((uint8_t)hf_blur_for(caseless)));
    return mask_or(vec_equal(blurred, vec_splat(shape->bytes[0])),
                   mask_or(vec_equal(blurred, vec_splat(shape->bytes[1])),
                           vec_equal(blurred, vec_splat(shape->bytes[2]))));
}

/* Lists the grams that have a pivot, or gives up with SIZE_MAX once there are over `most`. */
HF_INLINE size_t list_pivots(const hf_hashed_filter *filter, const uint8_t *text, size_t places,
                             size_t most, uint16_t *grams) {
    const hf_pivot_shape shape = filter->shape.pivots;
    bool caseless = filter->caseless;
    size_t count = 0;
    text += shape.before;
    for (size_t at = 0; at < places && count <= most; at += GROUP_BYTES) {
        hf_prefetch_beyond(text + at, TEXT_AHEAD);
        vec_mask found[GROUP_VECTORS];
        HF_UNROLL
        for (size_t i = 0; i < GROUP_VECTORS; i++)
            found[i] = pivots_among(&shape, vec_load(text + at + i * VEC_BYTES), caseless);
        count = append_bits(grams, count, group_bits(found), at, 1);
    }
    return count <= most ? count : SIZE_MAX;
}

/* Lists the starts that the text's pivots allow, in no order and perhaps twice. Gives up, with
 * SIZE_MAX, where they are too many to pay. */
static size_t follow_pivots(const hf_hashed_filter *filter, const uint8_t *text, size_t starts,
                            uint16_t *passed) {
    const hf_pivot_shape *shape = &filter->shape.pivots;
    uint16_t grams[MOST_PIVOTS + 2 * LIST_SPARE];
    size_t most = hf_min(starts * shape->most / 256 + 8, MOST_PIVOTS);
    size_t found = list_pivots(filter, text, starts + HF_PIVOT_OFFSETS - 1, most, grams);
    if (found == SIZE_MAX)
        return SIZE_MAX;

    uint32_t slots[MOST_PIVOTS + 1], blur = (uint32_t)hf_blur_for(filter->caseless);
    size_t kept = 0, count = 0;
    for (size_t i = 0; i < found; i++) {
        uint16_t gram = grams[kept] = grams[i];
        slots[kept] = filter->pivots[hf_pivot_slot(text + gram, shape->slot_bits, blur)];
        kept += slots[kept] != 0;
    }
    for (size_t i = 0; i < kept && count <= starts / 2; i++) {
        /* The lowest bit stands for the earliest start, which may lie before the window. */
        size_t earliest = hf_excess(grams[i], HF_PIVOT_OFFSETS - 1);
        uint64_t bits = slots[i] >> hf_excess(HF_PIVOT_OFFSETS - 1, grams[i]);
        count = append_bits(passed, count, bits & hf_low_bits(hf_excess(starts, earliest)),
                            earliest, 1);
    }
    return count <= starts / 2 ? count : SIZE_MAX;
}
