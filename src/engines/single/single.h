/* The engine for one pattern: a vector filter on its rarest bytes, with Two-Way behind it. */
#ifndef HF_ENGINES_SINGLE_SINGLE_H
#define HF_ENGINES_SINGLE_SINGLE_H

#include "engines/engine.h"
#include "engines/single/probes.h"
#include "engines/single/skip.h"
#include "engines/single/tuning.h"
#include "engines/single/two_way.h"

/* It takes exactly one pattern, which is not empty. */
extern const hf_engine_ops hf_single_engine;

enum { HF_SHORT_PROBES = 3 };

/* What short_kernel.h needs. It is the searcher's `shortcut_tables`, if the pattern is short. */
typedef struct {
    uint8_t repeated[HF_SHORT_PROBES][64]; /* each probe's byte, as a vector */
    uint8_t offset[HF_SHORT_PROBES];       /* the first is the least */
    const uint8_t *pattern;
    size_t size;
} hf_short_plan;

/* Its tables. */
typedef struct {
    hf_short_plan short_plan;
    hf_ranking ranking;
    hf_ranking steady; /* for unfolded text that is not all ASCII; see unfolded.h */
    hf_skip_table skip;
    hf_two_way two_way;
    bool never_overlaps; /* the pattern is known to have no border */
    bool blurs_others;   /* blurring lets a byte that is no letter pass for another */
} hf_single;

void hf_single_run(hf_search *search);

#endif
