/* The search for one pattern. */
#ifndef HF_ENGINES_SINGLE_SINGLE_H
#define HF_ENGINES_SINGLE_SINGLE_H

#include "base/memory.h"
#include "engines/single/probes.h"
#include "engines/single/skip.h"
#include "engines/single/two_way.h"

struct hf_search;

typedef struct {
    hf_ranking ranking;
    hf_skip_table skip;
    hf_two_way two_way;
    bool never_overlaps; /* known to have no prefix that is also a suffix */
} hf_single;

/* What a search has learnt. It holds no positions, so a stream keeps it from piece to piece. */
typedef struct {
    hf_probes probes;
    size_t wanted;      /* groups to collect at once; starts low, as the caller may stop early */
    bool dense;         /* the last run found candidates in many groups */
    size_t skip_pause;  /* starts to go before skipping is tried again */
    size_t debt;        /* bytes compared that progress has not yet paid for */
    size_t linear_left; /* starts to go before the filter is tried again */
    size_t known;       /* Two-Way's memory at the search's position */
    hf_two_way two_way;
} hf_single_state;

/* The pattern is not empty, and outlives the result. */
hf_status hf_single_build(hf_single *single, const uint8_t *pattern, size_t size, hf_engine engine,
                          hf_memory *memory);

void hf_single_begin(struct hf_search *search);
void hf_single_run(struct hf_search *search);

#endif
