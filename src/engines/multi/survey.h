/* What the plan needs to know of a set. */
#ifndef HF_ENGINES_MULTI_SURVEY_H
#define HF_ENGINES_MULTI_SURVEY_H

#include "engines/multi/pivots.h"

enum { HF_LENGTH_CLASSES = 14 };

typedef struct hf_survey {
    hf_length_range classes[HF_LENGTH_CLASSES]; /* those that have patterns, shortest first */
    size_t class_count;
    uint32_t first_empty;
    double shares[256]; /* a guess at the text, from the patterns and from what is usual */
    double alphabet;    /* one over the chance that two of its bytes are equal */
    hf_pivot_shape pivots;
    double pivot_share; /* of the text; 1 if the patterns have no pivot */
} hf_survey;

/* Begins a survey: sets `shares` and `alphabet` from a sample of the patterns, and no pivot. */
void hf_survey_bytes(hf_survey *survey, const hf_patterns *patterns);

/* Completes it, which reads every pattern's length. */
void hf_survey_lengths_and_pivot(hf_survey *survey, const hf_patterns *patterns);

/* The offset at which `size` bytes differ most among the patterns of these lengths. */
uint32_t hf_most_telling_window(const hf_patterns *patterns, const hf_length_range *lengths,
                                size_t size);

#endif
