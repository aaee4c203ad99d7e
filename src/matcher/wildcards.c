/* Compiles the patterns that have wildcards: signatures and motifs. */
#include "engines/signature/draft.h"
#include "engines/signature/kmers.h"
#include "matcher/matcher.h"

static const hf_literal_search LITERALS = {hf_compile,     hf_build_fallback, hf_scan_range,
                                           hf_first_equal, hf_matcher_engine, hf_memory_used,
                                           hf_free};

static hf_status take_patterns(hf_matcher *matcher, const hf_bytes *patterns, size_t count) {
    if (matcher->options.flags)
        return HF_ERROR_UNSUPPORTED;
    hf_status status = hf_copy_patterns(&matcher->patterns, patterns, count, &matcher->memory);
    if (status != HF_OK)
        return status;
    matcher->has_wildcards = true;
    matcher->searcher.keys = matcher->patterns;
    return HF_OK;
}

static hf_status begin(hf_draft *draft, hf_matcher *matcher) {
    return hf_draft_begin(draft, &matcher->searcher, &matcher->options, &matcher->memory,
                          &LITERALS);
}

static hf_status finish(hf_draft *draft, hf_status status, hf_syntax_error *error,
                        hf_matcher **matcher) {
    if (status == HF_ERROR_SYNTAX && error)
        *error = draft->error;
    return hf_matcher_finish(matcher, status == HF_OK ? hf_draft_finish(draft) : status);
}

hf_status hf_compile_signatures(const hf_bytes *patterns, const hf_signature_kind *kinds,
                                size_t count, const hf_options *options, hf_syntax_error *error,
                                hf_matcher **out) {
    hf_status status = hf_matcher_begin(options, out);
    if (status != HF_OK)
        return status;
    hf_draft draft = {0};
    if ((status = take_patterns(*out, patterns, count)) == HF_OK &&
        (status = begin(&draft, *out)) == HF_OK)
        status = hf_draft_signatures(&draft, kinds);
    return finish(&draft, status, error, out);
}

hf_status hf_compile_motifs(const hf_bytes *motifs, size_t count, uint32_t how,
                            const hf_options *options, hf_syntax_error *error, hf_matcher **out) {
    hf_status status = hf_matcher_begin(options, out);
    if (status != HF_OK)
        return status;
    (*out)->motif_rules = how;
    if ((status = take_patterns(*out, motifs, count)) != HF_OK ||
        (status = hf_build_kmers(&(*out)->searcher, how, &(*out)->memory)) != HF_NOT_FOUND)
        return hf_matcher_finish(out, status);
    hf_draft draft = {0};
    if ((status = begin(&draft, *out)) == HF_OK)
        status = hf_draft_motifs(&draft, how);
    return finish(&draft, status, error, out);
}

uint32_t hf_motif_index(const hf_match *match) {
    return match->pattern & ~HF_ON_MINUS_STRAND;
}

char hf_motif_strand(const hf_match *match) {
    return match->pattern & HF_ON_MINUS_STRAND ? '-' : '+';
}

uint32_t hf_motif_rules(const hf_matcher *matcher) {
    return matcher->motif_rules;
}
