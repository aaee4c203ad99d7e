#include "matcher/plan.h"

#include "engines/classic/aho_corasick.h"
#include "engines/classic/classic.h"
#include "engines/classic/rk.h"
#include "engines/multi/whole_lines.h"
#include "engines/single/single.h"

/* Hashing a line costs about 30 cycles, which only a shuffle filter of a few patterns beats. */
enum { FEWEST_HASHED_LINES = 17 };

static bool can_hash_lines(const hf_searcher *searcher) {
    const hf_patterns *keys = &searcher->keys;
    hf_edge_kind edges = searcher->edges.kind;
    return (edges == HF_BETWEEN_LINES || edges == HF_BETWEEN_WINDOWS_LINES) &&
           !memchr(keys->bytes, searcher->edges.terminator, (size_t)hf_total_size(keys));
}

/* No filter can rule out a start for the empty pattern, so the other engines would try them all. */
static bool has_empty_pattern(const hf_patterns *keys) {
    for (size_t i = 0; i < keys->count; i++)
        if (hf_pattern_size(keys, i) == 0)
            return true;
    return false;
}

static const hf_engine_ops *choose_freely(const hf_searcher *searcher) {
    if (searcher->keys.count == 1 && searcher->longest > 0)
        return &hf_single_engine;
    bool prefers_hashing =
        searcher->keys.count >= FEWEST_HASHED_LINES || has_empty_pattern(&searcher->keys);
    return prefers_hashing && can_hash_lines(searcher) ? &hf_line_hash_engine : &hf_set_engine;
}

static const hf_engine_ops *choose_for_one_pattern(const hf_searcher *searcher) {
    /* With nothing to compare, every algorithm is the same, and only the sets' engine knows it. */
    if (searcher->longest == 0 && searcher->engine != HF_ENGINE_SKIP)
        return &hf_set_engine;
    if (searcher->keys.count != 1)
        return NULL;
    const hf_engine_ops *classic = hf_classic_engine(searcher->engine);
    return classic ? classic : &hf_single_engine;
}

const hf_engine_ops *hf_choose_engine(const hf_searcher *searcher) {
    const hf_set *loaded = searcher->tables;
    if (loaded)
        return loaded->line_bits ? &hf_line_hash_engine : &hf_set_engine;
    switch (searcher->engine) {
    case HF_ENGINE_AUTO:
        return choose_freely(searcher);
    case HF_ENGINE_SHUFFLE:
    case HF_ENGINE_HASHED:
    case HF_ENGINE_BACKWARD:
        return &hf_set_engine;
    case HF_ENGINE_AHO_CORASICK:
        return &hf_aho_corasick_engine;
    case HF_ENGINE_LINE_HASH:
        return can_hash_lines(searcher) ? &hf_line_hash_engine : NULL;
    case HF_ENGINE_RK:
        return &hf_rk_engine;
    default:
        return choose_for_one_pattern(searcher);
    }
}
