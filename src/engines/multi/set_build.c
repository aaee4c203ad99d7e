/* Builds the tables of the engine for sets, checks loaded ones, and describes them. */
#include "engines/multi/set.h"

#include "engines/multi/automaton.h"
#include "engines/multi/survey.h"
#include "engines/multi/tuning.h"

static void build_shuffle(hf_tier *tier, const hf_patterns *patterns, const hf_survey *survey,
                          hf_engine engine) {
    if (tier->lengths.count > HF_MOST_SHUFFLED || engine == HF_ENGINE_HASHED)
        return;
    const uint8_t *members[HF_MOST_SHUFFLED];
    size_t count = 0;
    for (size_t i = 0; i < patterns->count; i++)
        if (hf_in_range(&tier->lengths, hf_pattern_size(patterns, i)))
            members[count++] = hf_pattern_data(patterns, i);
    hf_shuffle_filter *filter = &tier->shuffle;
    double passing =
        hf_shuffle_build(filter, members, count, tier->lengths.shortest, survey->shares);
    if (engine != HF_ENGINE_SHUFFLE && hf_shuffle_cost(filter->count, filter->plain, passing) >
                                           hf_plan_hashed(&tier->lengths, survey->alphabet, NULL))
        *filter = (hf_shuffle_filter){0};
}

static hf_status build_tiers(hf_set *set, const hf_patterns *patterns, hf_engine engine,
                             hf_memory *memory) {
    if (engine == HF_ENGINE_SHUFFLE && patterns->count > HF_MOST_SHUFFLED)
        return HF_ERROR_UNSUPPORTED;
    hf_survey survey;
    hf_survey_patterns(&survey, patterns);
    hf_length_range ranges[HF_MOST_TIERS];
    set->empty_pattern = survey.first_empty;
    set->tier_count = hf_plan_tiers(&survey, ranges);
    hf_status status =
        hf_table_build(&set->table, patterns, ranges, set->tier_count, false, memory);
    for (size_t i = 0; i < set->tier_count && status == HF_OK; i++) {
        hf_tier *tier = &set->tiers[i];
        tier->lengths = ranges[i];
        build_shuffle(tier, patterns, &survey, engine);
        hf_hashed_shape *shape = &tier->hashed.shape;
        hf_plan_hashed(&tier->lengths, survey.alphabet, shape);
        shape->window_start = hf_most_telling_window(patterns, &tier->lengths, shape->window_size);
        status = hf_hashed_build(&tier->hashed, patterns, &tier->lengths, memory);
    }
    return status;
}

bool hf_set_is_sound(const hf_set *set, const hf_patterns *patterns) {
    if (hf_max(set->tier_count, set->line_bits > 0) > set->table.node_count ||
        !hf_table_is_sound(&set->table, patterns) ||
        (set->empty_pattern != HF_NO_PATTERN && set->empty_pattern >= patterns->count))
        return false;
    for (size_t i = 0; i < set->tier_count; i++) {
        const hf_tier *tier = &set->tiers[i];
        if (set->table.nodes[i].key_end != tier->lengths.shortest ||
            !hf_shuffle_is_sound(&tier->shuffle, tier->lengths.shortest))
            return false;
    }
    return true;
}

static bool shuffles_every_tier(const hf_set *set, const hf_kernels *kernels) {
    bool shuffles = kernels->shuffle && set->tier_count > 0;
    for (size_t i = 0; i < set->tier_count; i++)
        shuffles &= set->tiers[i].shuffle.count > 0;
    return shuffles;
}

static hf_status build(hf_searcher *searcher, const hf_options *options, hf_memory *memory) {
    (void)options;
    hf_set *set = searcher->tables;
    if (!set) {
        set = searcher->tables = hf_allocate(memory, 1, sizeof *set);
        if (!set)
            return memory->status;
        hf_status status = build_tiers(set, &searcher->keys, searcher->engine, memory);
        if (status != HF_OK)
            return status;
    }
    searcher->first_equal = set->table.first_equal;
    if (!searcher->is_forced)
        searcher->engine =
            shuffles_every_tier(set, searcher->kernels) ? HF_ENGINE_SHUFFLE : HF_ENGINE_HASHED;
    if (!(set->fallback = hf_allocate(memory, 1, sizeof *set->fallback)))
        return memory->status;
    pthread_mutex_init(&set->fallback->lock, NULL);
    set->fallback->matcher_memory = memory;
    const hf_automaton *automaton;
    return searcher->engine == HF_ENGINE_AHO_CORASICK ? hf_automaton_of(searcher, &automaton)
                                                      : HF_OK;
}

static uint64_t extra_memory(const hf_searcher *searcher) {
    const hf_lazy_automaton *fallback = ((const hf_set *)searcher->tables)->fallback;
    return fallback->built ? fallback->memory.used : 0;
}

static void destroy(hf_searcher *searcher) {
    hf_lazy_automaton *fallback = ((hf_set *)searcher->tables)->fallback;
    if (fallback) {
        hf_release_all(&fallback->memory);
        pthread_mutex_destroy(&fallback->lock);
    }
}

static void describe(const hf_searcher *searcher, hf_cell_sink *sink) {
    const hf_set *set = searcher->tables;
    if (searcher->engine == HF_ENGINE_AHO_CORASICK)
        hf_automaton_describe(&set->fallback->automaton, sink);
}

static void explain(const hf_searcher *searcher, hf_speaker *speaker) {
    const hf_set *set = searcher->tables;
    for (const hf_tier *tier = set->tiers; tier < set->tiers + set->tier_count; tier++) {
        const hf_hashed_shape *shape = &tier->hashed.shape;
        hf_say(speaker, "%u patterns of %u to %u bytes: ", tier->lengths.count,
               tier->lengths.shortest, tier->lengths.longest);
        if (tier->shuffle.count && searcher->kernels->shuffle)
            hf_say(speaker, "few enough for a shuffle filter of %u look-ups.\n",
                   tier->shuffle.count);
        else
            hf_say(speaker,
                   "Bloom filters, with %u bytes hashed every %zu, the cheapest by estimate.\n",
                   shape->gram_size, hf_hashed_stride(shape));
    }
    hf_say(speaker,
           "Fallback: Aho-Corasick, built only if look-ups spend their budget; so the time is "
           "linear.\n");
}

const hf_engine_ops hf_set_engine = {.build = build,
                                     .run = hf_set_run,
                                     .describe = describe,
                                     .explain = explain,
                                     .extra_memory = extra_memory,
                                     .destroy = destroy};
