/* hf_memmem and its kin. */
#include "engines/single/oneshot.h"
#include "engines/single/tuning.h"

#include "engines/engine.h"
#include "engines/single/tuning.h"
#include "matcher/matcher.h"
#include "matcher/plan.h"

void *hf_memmem(const void *text, size_t n, const void *pattern, size_t m) {
    if (m > n)
        return NULL;
    if (m <= 1)
        return m == 0 ? (void *)text : memchr(text, *(const uint8_t *)pattern, n);
    return (void *)hf_active_kernels()->find_first(text, n, pattern, m);
}

void *hf_memrmem(const void *text, size_t n, const void *pattern, size_t m) {
    if (m > n)
        return NULL;
    if (m == 0)
        return n ? (uint8_t *)text + n : (void *)text;
    if (m == 1)
        return memrchr(text, *(const uint8_t *)pattern, n);
    return (void *)hf_active_kernels()->find_last(text, n, pattern, m);
}

size_t hf_memcount(const void *text, size_t n, unsigned char byte) {
    return hf_active_kernels()->count_byte(text, n, byte);
}

const uint8_t *hf_find_first_prepared(const uint8_t *text, size_t n, const uint8_t *pattern,
                                      size_t m) {
    uint8_t slots[1 << HF_STACK_SLOT_BITS];
    hf_matcher matcher = {.kernels = hf_active_kernels(), .engine = HF_ENGINE_PROBE, .longest = m};
    hf_rank_offsets(&matcher.single.ranking, pattern, m);
    if (m >= HF_SKIP_SHORTEST) {
        size_t stride = hf_skip_stride(hf_min(m, HF_STACK_SKIP_SPAN));
        hf_skip_build(&matcher.single.skip, pattern, stride, slots, HF_STACK_SLOT_BITS);
    }
    hf_match match;
    return hf_find(&matcher, text, n, 0, &match) == HF_OK ? text + match.start : NULL;
}

const uint8_t *hf_find_last_linear(const uint8_t *text, size_t n, const uint8_t *pattern,
                                   size_t m) {
    size_t start;
    return hf_two_way_find_last(text, n, pattern, m, &start) ? text + start : NULL;
}
