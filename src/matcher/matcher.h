/* The compiled matcher: the patterns as they were given, and the engine that searches for them. */
#ifndef HF_MATCHER_MATCHER_H
#define HF_MATCHER_MATCHER_H

#include "engines/engine.h"

#define HF_KNOWN_FLAGS                                                                             \
    (HF_NUL_LINES | HF_IGNORE_CASE | HF_WHOLE_WORDS | HF_WHOLE_LINES | HF_ASCII |                  \
     HF_WINDOWS_LINES | HF_WHOLE_TOKENS)

struct hf_matcher {
    /* What every search calls. When case is ignored, this folds the text and passes it on. */
    hf_searcher searcher;
    /* The searcher that does the finding. That is `searcher` itself, or, when case is ignored, the
     * inner one that gets the folded text. */
    hf_searcher *finder;

    hf_patterns patterns;
    hf_patterns values; /* that were saved with them; or all zeros */
    hf_options options;
    bool has_wildcards;   /* the patterns are signatures or motifs */
    uint32_t motif_rules; /* 0 unless they are motifs */
    hf_memory memory;
};

/* Compiling and loading both take three steps. They begin a matcher, give it patterns, and finish
 * it. Loading may give the searcher its keys and tables too. */
hf_status hf_matcher_begin(const hf_options *options, hf_matcher **out);

/* `status` is that of the middle step. After any failure the matcher is freed and set to null. */
hf_status hf_matcher_finish(hf_matcher **matcher, hf_status status);

#endif
