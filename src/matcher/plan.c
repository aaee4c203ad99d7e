#include "matcher/plan.h"

#include "engines/single/tuning.h"
#include "matcher/matcher.h"

hf_matcher_kind hf_plan_kind(size_t count, size_t longest, hf_engine asked) {
    if (asked == HF_ENGINE_RK)
        return HF_RABIN_KARP;
    if (asked == HF_ENGINE_SHUFFLE || asked == HF_ENGINE_HASHED ||
        asked == HF_ENGINE_AHO_CORASICK || asked == HF_ENGINE_LINE_HASH)
        return HF_SET;
    /* With nothing to compare, every algorithm is the same, and only the sets' code knows it. */
    if ((longest == 0 && asked != HF_ENGINE_SKIP) || (asked == HF_ENGINE_AUTO && count != 1))
        return HF_SET;
    return hf_classic_for(asked) ? HF_CLASSIC : HF_SINGLE;
}

bool hf_plan_hashes_lines(size_t count, hf_engine asked) {
    /* Hashing a line costs about 30 cycles, which only a shuffle filter beats. */
    return asked == HF_ENGINE_LINE_HASH || (asked == HF_ENGINE_AUTO && count > 16);
}

hf_engine hf_plan_leading_engine(const hf_matcher *matcher) {
    if (matcher->set.line_bits)
        return HF_ENGINE_LINE_HASH;
    if (matcher->kind == HF_SET) {
        bool shuffles = matcher->kernels->shuffle && matcher->set.tier_count > 0;
        for (size_t i = 0; i < matcher->set.tier_count; i++)
            shuffles &= matcher->set.tiers[i].shuffle.count > 0;
        return shuffles ? HF_ENGINE_SHUFFLE : HF_ENGINE_HASHED;
    }
    size_t stride = matcher->single.skip.stride;
    return stride && hf_skip_pays(stride, stride, 0, matcher->single.ranking.initial.count,
                                  matcher->kernels->vector_bytes)
               ? HF_ENGINE_SKIP
               : HF_ENGINE_PROBE;
}
