/* What can be asked of a matcher, and freeing it. */
#include "matcher/matcher.h"

#include <stdlib.h>

void hf_free(hf_matcher *matcher) {
    if (!matcher)
        return;
    hf_searcher *finder = matcher->finder;
    if (finder->ops && finder->tables && finder->ops->destroy)
        finder->ops->destroy(finder);
    hf_release_all(&matcher->memory);
    free(matcher);
}

size_t hf_pattern_count(const hf_matcher *matcher) {
    return matcher->patterns.count;
}

static hf_bytes item_of(const hf_patterns *list, size_t index) {
    if (index >= list->count)
        return (hf_bytes){NULL, 0};
    return (hf_bytes){hf_pattern_data(list, index), hf_pattern_size(list, index)};
}

hf_bytes hf_pattern(const hf_matcher *matcher, size_t index) {
    return item_of(&matcher->patterns, index);
}

hf_bytes hf_saved_value(const hf_matcher *matcher, size_t index) {
    return item_of(&matcher->values, index);
}

size_t hf_first_equal(const hf_matcher *matcher, size_t index) {
    const uint32_t *first_equal = matcher->finder->first_equal;
    return first_equal && index < matcher->patterns.count ? first_equal[index] : index;
}

size_t hf_reach(const hf_matcher *matcher) {
    return matcher->searcher.reach;
}

hf_status hf_build_fallback(const hf_matcher *matcher) {
    if (!matcher)
        return HF_ERROR_ARGUMENT;
    const hf_searcher *finder = matcher->finder;
    return finder->ops->build_fallback ? finder->ops->build_fallback(finder) : HF_OK;
}

uint64_t hf_memory_used(const hf_matcher *matcher) {
    const hf_searcher *finder = matcher->finder;
    uint64_t extra = finder->ops->extra_memory ? finder->ops->extra_memory(finder) : 0;
    return matcher->memory.used + extra;
}

hf_engine hf_matcher_engine(const hf_matcher *matcher) {
    return matcher->finder->engine;
}

hf_status hf_matcher_options(const hf_matcher *matcher, hf_options *options) {
    if (!matcher || !options || options->size < offsetof(hf_options, flags))
        return HF_ERROR_ARGUMENT;
    hf_options own = matcher->options;
    own.size = options->size;
    own.rule = matcher->searcher.rule;
    memcpy(options, &own, hf_min(options->size, sizeof own));
    return HF_OK;
}

int hf_is_literal(const hf_matcher *matcher) {
    return !matcher->has_wildcards;
}
