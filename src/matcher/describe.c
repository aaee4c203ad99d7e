/* The engines' tables, and the plan in words. */
#include <stdarg.h>
#include <stdio.h>

#include "engines/multi/automaton.h"
#include "engines/single/tuning.h"

static void describe_automaton(const hf_automaton *automaton, hf_cell_sink *sink) {
    const hf_state *states = automaton->states;
    int64_t count = (int64_t)automaton->state_count;
    hf_put_cell(sink, "parent", -1, 0, -1);
    for (int64_t state = 0; state < count; state++)
        for (uint32_t child = states[state].first_child; child < states[state + 1].first_child;
             child++)
            hf_put_cell(sink, "parent", -1, child, state);
    for (int64_t state = 0; state < count; state++)
        hf_put_cell(sink, "byte", -1, state, state ? automaton->labels[state] : -1);
    for (int64_t state = 0; state < count; state++)
        hf_put_cell(sink, "failure", -1, state, states[state].failure);
    for (int64_t state = 0; state < count; state++)
        hf_put_cell(sink, "pattern", -1, state,
                    states[state].longest == HF_NO_PATTERN ? -1 : (int64_t)states[state].longest);
}

static void describe_single(const hf_matcher *matcher, hf_cell_sink *sink) {
    const hf_single *single = &matcher->single;
    if (matcher->engine != HF_ENGINE_TWO_WAY) {
        for (unsigned i = 0; i < single->ranking.initial.count; i++)
            hf_put_cell(sink, "probes", -1, i, (int64_t)single->ranking.initial.offset[i]);
        hf_put_cell(sink, "stride", -1, -1, (int64_t)single->skip.stride);
    }
    hf_put_cell(sink, "split", -1, -1, (int64_t)single->two_way.split);
    hf_put_cell(sink, "shift", -1, -1, (int64_t)single->two_way.shift);
    hf_put_cell(sink, "carried", -1, -1, (int64_t)single->two_way.carried);
}

hf_status hf_describe(const hf_matcher *matcher,
                      int (*callback)(const hf_cell *cell, void *context), void *context) {
    if (!matcher || !callback)
        return HF_ERROR_ARGUMENT;
    if (matcher->kind == HF_SIGNATURES)
        return HF_ERROR_UNSUPPORTED;
    hf_cell_sink sink = {.callback = callback, .context = context};
    for (size_t i = 0; i < hf_total_size(&matcher->keys); i++)
        sink.present[matcher->keys.bytes[i]] = true;
    if (matcher->kind == HF_RABIN_KARP)
        hf_rk_describe(&matcher->rk, &matcher->keys, &sink);
    else if (matcher->kind == HF_CLASSIC && matcher->classic->describe)
        matcher->classic->describe(&matcher->tables, &sink);
    else if (matcher->kind == HF_SINGLE)
        describe_single(matcher, &sink);
    else if (matcher->engine == HF_ENGINE_AHO_CORASICK)
        describe_automaton(&matcher->fallback->automaton, &sink);
    return sink.stopped ? HF_STOPPED : HF_OK;
}

typedef struct {
    hf_writer write;
    void *context;
    bool stopped;
} speaker;

__attribute__((format(printf, 2, 3))) static void say(speaker *out, const char *format, ...) {
    char text[400];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    out->stopped = out->stopped || out->write(text, strlen(text), out->context) != 0;
}

static void explain_single(const hf_matcher *matcher, speaker *out) {
    const hf_probes *probes = &matcher->single.ranking.initial;
    size_t stride = matcher->single.skip.stride;
    say(out, "Probes: the bytes at offsets");
    for (unsigned i = 0; i < probes->count; i++)
        say(out, " %zu", probes->offset[i]);
    say(out,
        ", which are likely the rarest, tested at %u starts at once.\n"
        "Where too many starts pass and then fail, the search picks others.\n",
        matcher->kernels->vector_bytes);
    if (matcher->engine == HF_ENGINE_SKIP)
        say(out,
            "Skipping: one 8-byte sample rules out %zu starts, which costs less than probing "
            "them.\n",
            stride);
    else if (stride)
        say(out,
            "No skipping at first: a sample would rule out %zu starts, and probing them costs "
            "less.\n",
            stride);
    else
        say(out, "No skipping: that takes a pattern of %d bytes or more.\n", HF_SKIP_SHORTEST);
    say(out,
        "Fallback: Two-Way, once confirming has cost over %d bytes a start; so the time is "
        "linear.\n",
        HF_CREDIT_PER_START);
}

static void explain_set(const hf_matcher *matcher, speaker *out) {
    for (const hf_tier *tier = matcher->set.tiers;
         tier < matcher->set.tiers + matcher->set.tier_count; tier++) {
        const hf_hashed_shape *shape = &tier->hashed.shape;
        say(out, "%u patterns of %u to %u bytes: ", tier->lengths.count, tier->lengths.shortest,
            tier->lengths.longest);
        if (tier->shuffle.count && matcher->kernels->shuffle)
            say(out, "few enough for a shuffle filter of %u look-ups.\n", tier->shuffle.count);
        else
            say(out, "Bloom filters, with %u bytes hashed every %zu, the cheapest by estimate.\n",
                shape->gram_size, hf_hashed_stride(shape));
    }
    say(out, "Fallback: Aho-Corasick, built only if look-ups spend their budget; so the time is "
             "linear.\n");
}

hf_status hf_explain_plan(const hf_matcher *matcher, hf_writer write, void *context) {
    if (!matcher || !write)
        return HF_ERROR_ARGUMENT;
    if (matcher->kind == HF_SIGNATURES)
        return HF_ERROR_UNSUPPORTED;
    speaker out = {write, context, false};
    say(&out, "Engine: %s, on %s%s.\n", hf_engine_name(matcher->engine), matcher->kernels->name,
        matcher->engine_forced ? ", as asked" : "");
    if (!matcher->engine_forced && matcher->kind == HF_SINGLE)
        explain_single(matcher, &out);
    else if (!matcher->engine_forced && matcher->set.line_bits)
        say(&out, "Whole lines against many patterns take one hash look-up a line.\n");
    else if (!matcher->engine_forced)
        explain_set(matcher, &out);
    return out.stopped ? HF_STOPPED : HF_OK;
}
