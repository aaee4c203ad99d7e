#include "engines/multi/survey.h"

#include "base/byte_shares.h"
#include "engines/multi/hashed.h"

enum { SAMPLED_PATTERNS = 512, SAMPLED_BYTES = HF_WINDOW_OFFSETS };

static size_t class_of(size_t size) {
    static const uint8_t classes[32] = {0,  0,  1,  2,  3,  4,  5,  6,  7,  7,  8,
                                        8,  9,  9,  9,  9,  10, 10, 10, 10, 11, 11,
                                        11, 11, 12, 12, 12, 12, 12, 12, 12, 12};
    return size < HF_COUNT_OF(classes) ? classes[size] : HF_LENGTH_CLASSES - 1;
}

static void survey_lengths(hf_survey *survey, const hf_patterns *patterns) {
    hf_length_range classes[HF_LENGTH_CLASSES];
    for (size_t i = 0; i < HF_LENGTH_CLASSES; i++)
        classes[i] = (hf_length_range){UINT32_MAX, 0, 0};
    survey->first_empty = HF_NO_PATTERN;
    for (uint32_t i = (uint32_t)patterns->count; i-- > 0;) {
        uint32_t size = (uint32_t)hf_pattern_size(patterns, i);
        hf_length_range *class = &classes[class_of(size)];
        if (size == 0)
            survey->first_empty = i;
        else
            *class = hf_join_ranges(*class, (hf_length_range){size, size, 1});
    }
    survey->class_count = 0;
    for (size_t i = 0; i < HF_LENGTH_CLASSES; i++)
        if (classes[i].count)
            survey->classes[survey->class_count++] = classes[i];
}

void hf_survey_bytes(hf_survey *survey, const hf_patterns *patterns) {
    uint32_t seen[256] = {0};
    double total = 0, usual_total = 0, equal = 0;
    for (size_t i = 0; i < patterns->count; i += patterns->count / SAMPLED_PATTERNS + 1) {
        size_t size = hf_min(hf_pattern_size(patterns, i), SAMPLED_BYTES);
        for (size_t at = 0; at < size; at++)
            seen[hf_pattern_data(patterns, i)[at]]++;
        total += (double)size;
    }
    /* With few patterns, what is usual in ASCII text weighs as much as 32 of their bytes. */
    for (unsigned byte = 0; byte < 128; byte++)
        usual_total += hf_usual_share((uint8_t)byte);
    for (unsigned byte = 0; byte < 256; byte++) {
        double usual = byte < 128 ? hf_usual_share((uint8_t)byte) / usual_total : 0;
        survey->shares[byte] = (seen[byte] + 32 * usual) / (total + 32);
        equal += survey->shares[byte] * survey->shares[byte];
    }
    survey->alphabet = 1 / equal;
    survey->pivots = (hf_pivot_shape){0};
    survey->pivot_share = 1;
}

void hf_survey_lengths_and_pivot(hf_survey *survey, const hf_patterns *patterns) {
    survey_lengths(survey, patterns);
    survey->pivot_share = hf_choose_pivot(&survey->pivots, patterns, survey->shares);
}

uint32_t hf_most_telling_window(const hf_patterns *patterns, const hf_length_range *lengths,
                                size_t size) {
    size_t span = hf_min(lengths->shortest, SAMPLED_BYTES), member = 0;
    if (span <= size)
        return 0;
    uint32_t differing[SAMPLED_BYTES] = {0};
    const uint8_t *previous = NULL;
    for (size_t i = 0, skipped = 0; i < patterns->count && member < lengths->count; i++) {
        if (!hf_in_range(lengths, hf_pattern_size(patterns, i)))
            continue;
        member++;
        if (skipped++ < lengths->count / SAMPLED_PATTERNS)
            continue;
        skipped = 0;
        const uint8_t *pattern = hf_pattern_data(patterns, i);
        for (size_t at = 0; previous && at < span; at++)
            differing[at] += pattern[at] != previous[at];
        previous = pattern;
    }
    uint32_t best = 0, best_score = 0;
    for (uint32_t start = 0; start + size <= span; start++) {
        /* A wide window is hashed by its ends, so they count twice. */
        uint32_t score = 0;
        for (size_t at = 0; at < size; at++)
            score += differing[start + at] << (at < 8 || at + 8 >= size);
        if (score > best_score) {
            best_score = score;
            best = start;
        }
    }
    return best;
}
