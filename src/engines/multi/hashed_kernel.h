/* The stages of the hashed filter. Included once for each instruction set, after marks_kernel.h. */
#include "engines/multi/hashed.h"

#include "engines/multi/bloom_kernel.h"
#include "engines/multi/pivots_kernel.h"
#include "engines/multi/runs_kernel.h"
#include "engines/multi/tuning.h"

/* Runs `call`, whose last argument is the width of `size` bytes, with that as a constant. */
#define WITH_CONSTANT_WIDTH(size, call, ...)                                                       \
    ((size) <= 4   ? call(__VA_ARGS__, HF_UP_TO_4_BYTES)                                           \
     : (size) <= 8 ? call(__VA_ARGS__, HF_UP_TO_8_BYTES)                                           \
                   : call(__VA_ARGS__, HF_OVER_8_BYTES))

HF_INLINE size_t sample_with(hf_bloom bloom, const uint8_t *first, size_t samples, size_t stride,
                             bool two_bits, uint16_t *passed, hf_width width) {
    return test_samples(&(sampling_rules){bloom, width, two_bits, first, stride}, samples, passed);
}

static size_t test_listed_windows(const hf_hashed_filter *filter, const uint8_t *first,
                                  uint16_t *listed, size_t count, uint16_t *passed) {
    size_t size = filter->shape.window_size;
    hf_bloom bloom =
        hf_bloom_of(filter->windows, filter->shape.window_bits, size, filter->caseless);
    return WITH_CONSTANT_WIDTH(size, test_listed, bloom, first, listed, count, passed);
}

/* Lists the starts of the strides whose gram is in the filter. */
static size_t test_grams(const hf_hashed_filter *filter, const uint8_t *first, size_t starts,
                         uint16_t *passed) {
    const hf_hashed_shape *shape = &filter->shape;
    size_t stride = hf_hashed_stride(shape), count = 0;
    uint16_t strides[HF_SET_WINDOW / 2 + LIST_SPARE];
    size_t found = WITH_CONSTANT_WIDTH(
        shape->gram_size, sample_with,
        hf_bloom_of(filter->grams, shape->gram_bits, shape->gram_size, filter->caseless),
        first + stride - 1, (uint32_t)(starts + stride - 1) / (uint32_t)stride, stride, false,
        strides);
    for (size_t i = 0; i < found; i++, count += stride) {
        uint64_t four = strides[i] * UINT64_C(0x0001000100010001) + UINT64_C(0x0003000200010000);
        for (size_t done = 0; done < stride; done += 4, four += UINT64_C(0x0004000400040004))
            memcpy(passed + count + done, &four, sizeof four);
    }
    /* The last stride may reach past the last start. */
    return found ? count - hf_excess(strides[found - 1] + stride, starts) : 0;
}

/* Lists the starts that pivots or runs allow, or else returns SIZE_MAX. After those have failed to
 * pay, they are left untried for a while. */
static size_t take_short_cut(const hf_hashed_filter *filter, const uint8_t *text, size_t starts,
                             uint8_t *pause, uint16_t *listed) {
    const uint8_t *first = text + filter->shape.window_start;
    if (*pause > 0) {
        --*pause;
        return SIZE_MAX;
    }
    size_t count = filter->pivots ? follow_pivots(filter, text, starts, listed) : SIZE_MAX;
    if (count == SIZE_MAX)
        count = find_runs(&filter->shape, first, starts, listed);
    if (count == SIZE_MAX && starts >= HF_FEWEST_RUN_STARTS)
        *pause = HF_SHORT_CUT_PAUSE;
    return count;
}

static size_t test_windows(const hf_hashed_filter *filter, const uint8_t *text, size_t starts,
                           uint8_t *pause, uint16_t *passed) {
    const hf_hashed_shape *shape = &filter->shape;
    const uint8_t *first = text + shape->window_start;
    uint16_t listed[HF_SET_WINDOW + LIST_SPARE];
    size_t count = take_short_cut(filter, text, starts, pause, listed);
    if (count == SIZE_MAX && hf_hashed_stride(shape) == 1)
        return WITH_CONSTANT_WIDTH(
            shape->window_size, sample_with,
            hf_bloom_of(filter->windows, shape->window_bits, shape->window_size, filter->caseless),
            first, starts, 1, true, passed);
    if (count == SIZE_MAX)
        count = test_grams(filter, first, starts, listed);
    return count ? test_listed_windows(filter, first, listed, count, passed) : 0;
}

/* A pattern is in the filter with as many following bytes as it has: 0, 1, 2 or 4. */
HF_INLINE bool may_follow(const hf_bloom *longer, const uint8_t *window, uint32_t following,
                          hf_width width) {
    uint64_t hash = hf_bloom_hash(longer, window, width);
    following |= (uint32_t)longer->blur;
    bool found = false;
    HF_UNROLL
    for (unsigned step = 0; step < 4; step++)
        found |= hf_bloom_test(longer, hf_extend_hash(hash, following, (1U << step) / 2), true);
    return found;
}

HF_INLINE size_t test_following_with(const hf_hashed_filter *filter, const uint8_t *first,
                                     uint16_t *passed, size_t listed_count, hf_width width) {
    size_t size = filter->shape.window_size, count = 0;
    hf_bloom bloom = hf_bloom_of(filter->longer, filter->shape.longer_bits, size, filter->caseless);
    for (size_t i = 0; i < listed_count; i++) {
        const uint8_t *window = first + passed[i];
        bool found = may_follow(&bloom, window, hf_load32(window + size), width);
        passed[count] = passed[i];
        count += found;
    }
    return count;
}

static void hashed(const hf_hashed_filter *filter, const uint8_t *text, size_t starts,
                   uint8_t *pause, hf_marks *marks) {
    const hf_hashed_shape *shape = &filter->shape;
    uint16_t passed[HF_SET_WINDOW + LIST_SPARE];
    size_t count = test_windows(filter, text, starts, pause, passed);
    if (count > 0 && shape->longer_bits)
        count = WITH_CONSTANT_WIDTH(shape->window_size, test_following_with, filter,
                                    text + shape->window_start, passed, count);
    mark_listed(marks, starts, passed, count);
}
