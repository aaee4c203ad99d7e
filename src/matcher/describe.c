/* Lets people look at an engine's tables, and at why it was chosen. */
#include "matcher/matcher.h"

hf_status hf_describe(const hf_matcher *matcher,
                      int (*callback)(const hf_cell *cell, void *context), void *context) {
    if (!matcher || !callback)
        return HF_ERROR_ARGUMENT;
    if (matcher->has_wildcards)
        return HF_ERROR_UNSUPPORTED;
    const hf_searcher *finder = matcher->finder;
    hf_cell_sink sink = {.callback = callback, .context = context};
    for (size_t i = 0; i < hf_total_size(&finder->keys); i++)
        sink.present[finder->keys.bytes[i]] = true;
    if (finder->ops->describe)
        finder->ops->describe(finder, &sink);
    return sink.stopped ? HF_STOPPED : HF_OK;
}

hf_status hf_explain_plan(const hf_matcher *matcher, hf_writer write, void *context) {
    if (!matcher || !write)
        return HF_ERROR_ARGUMENT;
    if (matcher->has_wildcards)
        return HF_ERROR_UNSUPPORTED;
    const hf_searcher *finder = matcher->finder;
    hf_speaker speaker = {write, context, false};
    hf_say(&speaker, "Engine: %s, on %s%s.\n", hf_engine_name(finder->engine),
           finder->kernels->name, finder->is_forced ? ", as asked" : "");
    if (!finder->is_forced && finder->ops->explain)
        finder->ops->explain(finder, &speaker);
    return speaker.stopped ? HF_STOPPED : HF_OK;
}
