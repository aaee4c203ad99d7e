/* Compiling, and what can be asked of the result. */
#include "matcher.h"

#include <stdlib.h>

#include "plan.h"

static hf_status read_options(const hf_options *given, hf_options *options) {
    *options = (hf_options)HF_OPTIONS_INIT;
    if (!given)
        return HF_OK;
    if (given->size < offsetof(hf_options, flags))
        return HF_ERROR_ARGUMENT;
    memcpy(options, given, hf_min(given->size, sizeof *options));
    /* A program built for a later release may ask for something that this one lacks. */
    for (size_t i = sizeof *options; i < given->size; i++)
        if (((const uint8_t *)given)[i])
            return HF_ERROR_UNSUPPORTED;
    if ((unsigned)options->rule > HF_RULE_ALL)
        return HF_ERROR_ARGUMENT;
    if ((options->flags & ~HF_NUL_LINES) || options->reserved || !hf_engine_name(options->engine))
        return HF_ERROR_UNSUPPORTED;
    return HF_OK;
}

static bool has_border(const uint8_t *pattern, size_t size) {
    for (size_t border = 1; border < size; border++)
        if (memcmp(pattern, pattern + size - border, border) == 0)
            return true;
    return false;
}

hf_status hf_compile(const hf_bytes *patterns, size_t count, const hf_options *given,
                     hf_matcher **out) {
    if (!out)
        return HF_ERROR_ARGUMENT;
    *out = NULL;
    hf_options options;
    hf_status status = read_options(given, &options);
    if (status != HF_OK)
        return status;
    if (count != 1)
        return HF_ERROR_UNSUPPORTED;
    if (!patterns || (!patterns->data && patterns->size))
        return HF_ERROR_ARGUMENT;

    size_t m = patterns->size;
    if (options.engine == HF_ENGINE_SKIP && m < HF_SKIP_SHORTEST)
        return HF_ERROR_UNSUPPORTED;
    bool skips = m >= HF_SKIP_SHORTEST &&
                 (options.engine == HF_ENGINE_AUTO || options.engine == HF_ENGINE_SKIP);
    size_t stride = skips ? hf_plan_skip_stride(m) : 0;
    size_t slot_bytes = skips ? (size_t)1 << hf_plan_skip_slot_bits(stride) : 0;
    size_t bytes = sizeof(hf_matcher) + slot_bytes + m;
    if (options.memory_limit && bytes > options.memory_limit)
        return HF_ERROR_MEMORY_LIMIT;
    hf_matcher *matcher = malloc(bytes);
    if (!matcher)
        return HF_ERROR_NO_MEMORY;

    *matcher = (hf_matcher){.kernels = hf_active_kernels(),
                            .rule = options.rule,
                            .flags = options.flags,
                            .engine = options.engine,
                            .engine_forced = options.engine != HF_ENGINE_AUTO,
                            .terminator = options.flags & HF_NUL_LINES ? '\0' : '\n',
                            .longest = m};
    uint8_t *slots = (uint8_t *)(matcher + 1), *pattern = slots + slot_bytes;
    hf_single *single = &matcher->single;
    if (m > 0) {
        memcpy(pattern, patterns->data, m);
        hf_rank_offsets(&single->ranking, pattern, m);
        hf_two_way_prepare(&single->two_way, pattern, m);
        single->never_overlaps = m <= HF_MAX_PROBES && !has_border(pattern, m);
    }
    if (skips)
        hf_skip_build(&single->skip, pattern, stride, slots, hf_plan_skip_slot_bits(stride));
    if (!matcher->engine_forced)
        matcher->engine =
            skips && hf_plan_skip_pays(stride, stride, 0, single->ranking.initial.count,
                                       matcher->kernels->vector_bytes)
                ? HF_ENGINE_SKIP
                : HF_ENGINE_PROBE;
    *out = matcher;
    return HF_OK;
}

void hf_free(hf_matcher *matcher) {
    free(matcher);
}

size_t hf_reach(const hf_matcher *matcher) {
    return matcher->longest;
}

hf_engine hf_matcher_engine(const hf_matcher *matcher) {
    return matcher->engine;
}
