/* Builds the tables of the engine for sets, checks loaded ones, and describes them. */
#include "engines/multi/set.h"

#include "engines/multi/automaton.h"
#include "engines/multi/marks.h"
#include "engines/multi/survey.h"
#include "engines/multi/tuning.h"

/* Keeps the filter if it is the cheapest, or was asked for. */
static void build_shuffle(hf_tier *tier, const hf_searcher *searcher, const hf_survey *survey,
                          hf_memory *memory) {
    const hf_patterns *patterns = &searcher->keys;
    if (tier->lengths.count > HF_MOST_SHUFFLED || searcher->engine == HF_ENGINE_HASHED ||
        !searcher->kernels->shuffle)
        return;
    hf_shuffle_request request = {.size = tier->lengths.shortest,
                                  .shares = survey->shares,
                                  .lookup_bits = searcher->kernels->shuffle_bits,
                                  .caseless = searcher->is_caseless};
    for (size_t i = 0; i < patterns->count; i++) {
        if (!hf_in_range(&tier->lengths, hf_pattern_size(patterns, i)))
            continue;
        if (request.count == HF_MOST_SHUFFLED) /* a loaded tier may have miscounted */
            return;
        request.patterns[request.count++] = hf_pattern_data(patterns, i);
    }
    hf_hashed_shape hashed;
    hf_chain_shape chain;
    hf_shuffle_filter filter;
    double cost = hf_shuffle_build(&filter, &request);
    bool pays = cost <= hf_plan_hashed(&tier->lengths, survey, &hashed) &&
                cost <= hf_plan_chain(&tier->lengths, survey, &chain) &&
                hf_memory_can_spare(memory, sizeof filter);
    if (filter.count == 0 || (!pays && searcher->engine != HF_ENGINE_SHUFFLE))
        return;
    hf_shuffle_filter *kept = hf_allocate(memory, 1, sizeof *kept);
    if ((tier->shuffle = kept))
        *kept = filter;
}

static hf_status build_filter(hf_tier *tier, const hf_patterns *patterns, const hf_survey *survey,
                              hf_memory *memory) {
    hf_hashed_shape hashed;
    hf_chain_shape chain;
    if (hf_plan_chain(&tier->lengths, survey, &chain) <
        hf_plan_hashed(&tier->lengths, survey, &hashed)) {
        tier->chain.shape = chain;
        return hf_chain_build(&tier->chain, patterns, &tier->lengths, memory);
    }
    hashed.window_start = hf_most_telling_window(patterns, &tier->lengths, hashed.window_size);
    tier->hashed.shape = hashed;
    return hf_hashed_build(&tier->hashed, patterns, &tier->lengths, memory);
}

static void set_case(hf_set *set, bool caseless) {
    set->table.blur = hf_blur_for(caseless);
    for (size_t i = 0; i < HF_MOST_TIERS; i++)
        set->tiers[i].chain.caseless = set->tiers[i].hashed.caseless = caseless;
}

/* Builds what a saved set holds. Nothing else needs the fuller survey, so it works on a copy. */
static hf_status build_tiers(hf_set *set, const hf_patterns *patterns, hf_survey survey,
                             hf_memory *memory) {
    hf_survey_lengths_and_pivot(&survey, patterns);
    hf_length_range ranges[HF_MOST_TIERS];
    set->empty_pattern = survey.first_empty;
    set->tier_count = hf_plan_tiers(&survey, ranges);
    hf_status status =
        hf_table_build(&set->table, patterns, ranges, set->tier_count, false, memory);
    for (size_t i = 0; i < set->tier_count && status == HF_OK; i++) {
        set->tiers[i].lengths = ranges[i];
        status = build_filter(&set->tiers[i], patterns, &survey, memory);
    }
    return status;
}

bool hf_set_is_sound(const hf_set *set, const hf_patterns *patterns) {
    if (hf_max(set->tier_count, set->line_bits > 0) > set->table.node_count ||
        !hf_table_is_sound(&set->table, patterns) ||
        (set->empty_pattern != HF_NO_PATTERN && set->empty_pattern >= patterns->count))
        return false;
    for (size_t i = 0; i < set->tier_count; i++)
        if (set->table.nodes[i].key_end != set->tiers[i].lengths.shortest)
            return false;
    return true;
}

static hf_status list_openings(hf_set *set, const hf_patterns *patterns, hf_memory *memory) {
    if (set->tier_count == 0 || set->tiers[0].lengths.shortest > HF_LONGEST_COMMON_PATTERN ||
        set->empty_pattern != HF_NO_PATTERN || !hf_memory_can_spare(memory, 65536 / 8))
        return HF_OK;
    uint64_t *openings = hf_allocate(memory, 65536 / 64, sizeof *openings);
    for (size_t i = 0; openings && i < patterns->count; i++) {
        size_t opening = hf_opening_at(hf_pattern_data(patterns, i), set->table.blur);
        if (hf_pattern_size(patterns, i) == 1) /* any byte may follow it */
            memset(openings + opening / 256 * 4, 0xFF, 4 * sizeof *openings);
        openings[opening / 64] |= UINT64_C(1) << opening % 64;
    }
    set->openings = openings;
    return memory->status;
}

/* Builds the rest, which suits this processor. */
static void finish_tiers(hf_set *set, hf_searcher *searcher, const hf_survey *survey,
                         hf_memory *memory) {
    bool all_shuffle = set->tier_count > 0;
    for (hf_tier *tier = set->tiers; tier < set->tiers + set->tier_count; tier++) {
        build_shuffle(tier, searcher, survey, memory);
        all_shuffle &= tier->shuffle != NULL;
        size_t first_read = tier->shuffle ? 0 : tier->hashed.shape.window_start;
        set->overread = hf_max(set->overread, first_read + HF_FILTER_OVERREAD);
    }
    set->first_window_for_one = all_shuffle                 ? HF_FIRST_WINDOW
                                : set->tiers[0].chain.slots ? HF_FIRST_CHAINED_WINDOW_FOR_ONE
                                                            : HF_FIRST_HASHED_WINDOW_FOR_ONE;
    if (!searcher->is_forced)
        searcher->engine = all_shuffle ? HF_ENGINE_SHUFFLE : HF_ENGINE_HASHED;
}

static hf_status build_chain_screen(hf_set *set, const hf_searcher *searcher,
                                    const hf_survey *survey, hf_memory *memory) {
    hf_chain_filter *chain = &set->screen.chain;
    if (set->tier_count == 1 && set->tiers[0].chain.slots) {
        *chain = set->tiers[0].chain;
        return HF_OK;
    }
    hf_length_range all = set->tiers[0].lengths;
    for (size_t i = 1; i < set->tier_count; i++)
        all = hf_join_ranges(all, set->tiers[i].lengths);
    chain->caseless = searcher->is_caseless;
    return hf_chain_screens_well(&all, survey, &chain->shape) &&
                   hf_memory_can_spare(memory, sizeof(uint32_t) << chain->shape.slot_bits)
               ? hf_chain_build(chain, &searcher->keys, &all, memory)
               : HF_OK;
}

static hf_status build_screen(hf_set *set, hf_searcher *searcher, const hf_survey *survey,
                              hf_memory *memory) {
    hf_screen *screen = &set->screen;
    if (searcher->is_forced || set->tier_count == 0 || set->empty_pattern != HF_NO_PATTERN)
        return HF_OK;
    searcher->shortcut_tables = screen;
    screen->searcher = searcher;
    screen->shortest = set->tiers[0].lengths.shortest;
    if (set->tier_count == 1 && set->tiers[0].shuffle) {
        screen->shuffle = set->tiers[0].shuffle;
        searcher->search_text = searcher->kernels->screen_by_shuffle;
        return HF_OK;
    }
    const hf_hashed_filter *hashed = &set->tiers[0].hashed;
    if (set->tier_count == 1 &&
        (hashed->pivots || (hashed->grams && hf_grams_screen_well(&hashed->shape)))) {
        screen->hashed = hashed;
        searcher->search_text = hashed->pivots ? searcher->kernels->screen_by_pivots
                                               : searcher->kernels->screen_by_grams;
        return HF_OK;
    }
    hf_status status = build_chain_screen(set, searcher, survey, memory);
    if (screen->chain.slots) {
        screen->past_end = hf_chain_slot_past_end(&screen->chain);
        searcher->search_text = searcher->kernels->screen_by_chain;
    }
    return status;
}

static hf_status build_fallback(const hf_searcher *searcher) {
    const hf_automaton *automaton;
    return hf_automaton_of(searcher, &automaton);
}

static hf_status build(hf_searcher *searcher, const hf_options *options, hf_memory *memory) {
    (void)options;
    if (searcher->engine == HF_ENGINE_SHUFFLE && searcher->keys.count > HF_MOST_SHUFFLED)
        return HF_ERROR_UNSUPPORTED;
    bool is_loaded = searcher->tables != NULL;
    if (!is_loaded && !(searcher->tables = hf_allocate(memory, 1, sizeof(hf_set))))
        return memory->status;
    hf_set *set = searcher->tables;
    set_case(set, searcher->is_caseless);
    hf_survey survey;
    hf_survey_bytes(&survey, &searcher->keys);
    hf_status status = is_loaded ? HF_OK : build_tiers(set, &searcher->keys, survey, memory);
    if (status != HF_OK)
        return status;
    finish_tiers(set, searcher, &survey, memory);
    if ((status = list_openings(set, &searcher->keys, memory)) != HF_OK ||
        (status = build_screen(set, searcher, &survey, memory)) != HF_OK)
        return status;
    searcher->first_equal = set->table.first_equal;
    searcher->takes_unfolded = true;
    /* An empty match at the end of one row could not be told from one at the start of the next. */
    searcher->takes_rows = set->empty_pattern == HF_NO_PATTERN;
    if (!(set->fallback = hf_allocate(memory, 1, sizeof *set->fallback)))
        return memory->status;
    hf_lock_init(&set->fallback->lock);
    set->fallback->matcher_memory = memory;
    return searcher->engine == HF_ENGINE_BACKWARD ? build_fallback(searcher) : HF_OK;
}

static uint64_t extra_memory(const hf_searcher *searcher) {
    const hf_lazy_automaton *fallback = ((const hf_set *)searcher->tables)->fallback;
    return fallback->built ? fallback->memory.used : 0;
}

static void destroy(hf_searcher *searcher) {
    hf_lazy_automaton *fallback = ((hf_set *)searcher->tables)->fallback;
    if (fallback) {
        hf_release_all(&fallback->memory);
        hf_lock_destroy(&fallback->lock);
    }
}

static void describe(const hf_searcher *searcher, hf_cell_sink *sink) {
    const hf_set *set = searcher->tables;
    if (searcher->engine == HF_ENGINE_BACKWARD)
        hf_automaton_describe(&set->fallback->automaton, sink);
}

static void explain(const hf_searcher *searcher, hf_speaker *speaker) {
    const hf_set *set = searcher->tables;
    for (const hf_tier *tier = set->tiers; tier < set->tiers + set->tier_count; tier++) {
        const hf_hashed_shape *shape = &tier->hashed.shape;
        hf_say(speaker, "%u pattern%s of %u to %u bytes: ", tier->lengths.count,
               tier->lengths.count == 1 ? "" : "s", tier->lengths.shortest, tier->lengths.longest);
        if (tier->shuffle)
            hf_say(speaker, "few enough for a shuffle filter of %u look-ups.\n",
                   tier->shuffle->count);
        else if (tier->chain.slots)
            hf_say(speaker, "a chain filter, with %u bytes hashed at every start.\n",
                   tier->chain.shape.gram_size);
        else
            hf_say(speaker,
                   "Bloom filters, with %u bytes hashed every %zu, the cheapest by estimate.\n",
                   shape->gram_size, hf_hashed_stride(shape));
        if (!tier->shuffle && tier->hashed.pivots)
            hf_say(speaker, "Where byte 0x%02X is rare, only the bytes around it are hashed.\n",
                   shape->pivots.bytes[0]);
    }
    hf_say(speaker,
           "Fallback: Aho-Corasick from right to left, built if look-ups spend their budget or "
           "most starts match; so the time is linear.\n");
}

const hf_engine_ops hf_set_engine = {.build = build,
                                     .run = hf_set_run,
                                     .describe = describe,
                                     .explain = explain,
                                     .build_fallback = build_fallback,
                                     .extra_memory = extra_memory,
                                     .destroy = destroy};
