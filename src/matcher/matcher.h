/* The compiled matcher. */
#ifndef HF_MATCHER_MATCHER_H
#define HF_MATCHER_MATCHER_H

#include "base/edges.h"
#include "engines/classic/classic.h"
#include "engines/classic/rk.h"
#include "engines/multi/set.h"
#include "engines/signature/signatures.h"
#include "engines/single/single.h"
#include "matcher/folding.h"
#include "matcher/plan.h"

#define HF_KNOWN_FLAGS                                                                             \
    (HF_NUL_LINES | HF_IGNORE_CASE | HF_WHOLE_WORDS | HF_WHOLE_LINES | HF_ASCII | HF_WINDOWS_LINES)

struct hf_matcher {
    const hf_kernels *kernels;
    hf_options asked;
    hf_rule rule;
    uint32_t flags;
    hf_engine engine;
    bool engine_forced;
    uint8_t terminator;
    hf_edges edges;
    hf_folding folding;

    hf_patterns patterns; /* as given */
    hf_patterns keys;     /* as the engines see them */
    size_t longest;       /* key */

    hf_matcher_kind kind; /* which of the following is in use */
    hf_single single;
    hf_set set;
    struct hf_lazy_automaton *fallback; /* for a set */
    const hf_classic *classic;
    hf_tables tables;
    hf_rk rk;
    hf_signatures signatures;

    hf_memory memory;
};

/* Compiling and loading both begin a matcher, give it patterns and perhaps tables, and finish it.
 * hf_matcher_finish passes a failure on, and frees the matcher then. */
hf_status hf_matcher_begin(const hf_options *options, hf_matcher **out);
hf_status hf_matcher_finish(hf_matcher **matcher, hf_status status, bool has_tables);

#endif
