/* Builds the tables of the engine for one pattern, and describes them. */
#include "engines/single/single.h"

#include "engines/single/unfolded.h"

static bool has_border(const uint8_t *pattern, size_t size) {
    for (size_t border = 1; border < size; border++)
        if (memcmp(pattern, pattern + size - border, border) == 0)
            return true;
    return false;
}

static void build_skip_table(hf_single *single, const uint8_t *pattern, size_t size,
                             hf_memory *memory) {
    bool caseless = single->ranking.initial.caseless;
    size_t stride = hf_skip_stride(size);
    unsigned slot_bits = hf_skip_slot_bits(stride);
    uint8_t *slots = hf_allocate(memory, UINT64_C(1) << slot_bits, 1);
    if (slots)
        hf_skip_build(&single->skip, pattern, stride, slots, slot_bits, caseless);
}

static bool holds_other_than_letters(const uint8_t *pattern, size_t size) {
    while (size > 0 && hf_is_lower(pattern[size - 1]))
        size--;
    return size > 0;
}

static void plan_short_texts(hf_searcher *searcher, hf_single *single) {
    const hf_ranking *ranking = &single->ranking;
    hf_short_plan *plan = &single->short_plan;
    plan->pattern = ranking->pattern;
    plan->size = ranking->size;
    size_t count = hf_min(ranking->count, HF_SHORT_PROBES), least = 0;
    for (size_t i = 1; i < count; i++)
        least = ranking->offset[i] < ranking->offset[least] ? i : least;
    for (size_t i = 0; i < HF_SHORT_PROBES; i++) {
        size_t offset = ranking->offset[(least + i) % count];
        plan->offset[i] = (uint8_t)offset;
        memset(plan->repeated[i], plan->pattern[offset] | (searcher->is_caseless ? HF_CASE_BIT : 0),
               sizeof plan->repeated[i]);
    }
    searcher->shortcut_tables = plan;
    searcher->search_text = searcher->kernels->search_short_text[searcher->is_caseless];
}

static bool leads_with_skipping(const hf_single *single, const hf_kernels *kernels) {
    size_t stride = single->skip.stride;
    return stride &&
           hf_skip_pays(stride, stride, 0, single->ranking.initial.count, kernels->vector_bytes);
}

static hf_status build(hf_searcher *searcher, const hf_options *options, hf_memory *memory) {
    (void)options;
    const uint8_t *pattern = searcher->keys.bytes;
    size_t size = searcher->longest;
    assert(searcher->keys.count == 1);
    if (searcher->engine == HF_ENGINE_SKIP && size < HF_SKIP_SHORTEST)
        return HF_ERROR_UNSUPPORTED;
    hf_single *single = searcher->tables = hf_allocate(memory, 1, sizeof *single);
    if (!single)
        return memory->status;
    hf_rank_offsets(&single->ranking, pattern, size, searcher->is_caseless);
    single->blurs_others = searcher->is_caseless && holds_other_than_letters(pattern, size);
    if (searcher->capitals && searcher->is_caseless)
        hf_rank_steady_offsets(&single->steady, pattern, size);
    /* This engine looks for capitals only where it has seen a byte above 127. That serves only if
     * the pattern has none. */
    searcher->takes_unfolded = !searcher->capitals || hf_patterns_are_ascii(&searcher->keys);
    searcher->takes_rows = true;
    hf_two_way_prepare(&single->two_way, pattern, size);
    single->never_overlaps = size <= HF_MAX_PROBES && !has_border(pattern, size);
    if (size >= HF_SKIP_SHORTEST && (!searcher->is_forced || searcher->engine == HF_ENGINE_SKIP))
        build_skip_table(single, pattern, size, memory);
    if (!searcher->is_forced) {
        if (size <= HF_SHORT_PATTERN)
            plan_short_texts(searcher, single);
        searcher->engine =
            leads_with_skipping(single, searcher->kernels) ? HF_ENGINE_SKIP : HF_ENGINE_PROBE;
    }
    return memory->status;
}

static void describe(const hf_searcher *searcher, hf_cell_sink *sink) {
    const hf_single *single = searcher->tables;
    if (searcher->engine != HF_ENGINE_TWO_WAY) {
        for (unsigned i = 0; i < single->ranking.initial.count; i++)
            hf_put_cell(sink, "probes", -1, i, (int64_t)single->ranking.initial.offset[i]);
        hf_put_cell(sink, "stride", -1, -1, (int64_t)single->skip.stride);
    }
    hf_put_cell(sink, "split", -1, -1, (int64_t)single->two_way.split);
    hf_put_cell(sink, "shift", -1, -1, (int64_t)single->two_way.shift);
    hf_put_cell(sink, "carried", -1, -1, (int64_t)single->two_way.carried);
}

static void explain(const hf_searcher *searcher, hf_speaker *speaker) {
    const hf_single *single = searcher->tables;
    const hf_probes *probes = &single->ranking.initial;
    size_t stride = single->skip.stride;
    hf_say(speaker, "Probes: the bytes at offsets");
    for (unsigned i = 0; i < probes->count; i++)
        hf_say(speaker, " %zu", probes->offset[i]);
    hf_say(speaker,
           ", which are likely the rarest, tested at %u starts at once.\n"
           "Where too many starts pass and then fail, the search picks others.\n",
           searcher->kernels->vector_bytes);
    if (searcher->engine == HF_ENGINE_SKIP)
        hf_say(speaker,
               "Skipping: one 8-byte sample rules out %zu starts, which costs less than probing "
               "them.\n",
               stride);
    else if (stride)
        hf_say(speaker,
               "No skipping at first: a sample would rule out %zu starts, and probing them costs "
               "less.\n",
               stride);
    else
        hf_say(speaker, "No skipping: that takes a pattern of %d bytes or more.\n",
               HF_SKIP_SHORTEST);
    hf_say(speaker,
           "Fallback: Two-Way, once confirming has cost over %d bytes a start; so the time is "
           "linear.\n",
           HF_CREDIT_PER_START);
}

const hf_engine_ops hf_single_engine = {
    .build = build, .run = hf_single_run, .describe = describe, .explain = explain};
