#include "engines/multi/set.h"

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

hf_status hf_set_build(hf_set *set, const hf_patterns *patterns, hf_engine engine,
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
