/* The engine for one pattern: a vector filter on its rarest bytes, with Two-Way behind it. */
#ifndef HF_ENGINES_SINGLE_SINGLE_H
#define HF_ENGINES_SINGLE_SINGLE_H

#include "engines/engine.h"
#include "engines/single/probes.h"
#include "engines/single/skip.h"
#include "engines/single/two_way.h"

/* It takes exactly one pattern, which is not empty. */
extern const hf_engine_ops hf_single_engine;

/* Its tables. */
typedef struct {
    size_t short_starts; /* a search of at most this many starts sets up no state */
    hf_ranking ranking;
    hf_skip_table skip;
    hf_two_way two_way;
    bool never_overlaps; /* the pattern is known to have no border */
} hf_single;

void hf_single_run(hf_search *search);

#endif
