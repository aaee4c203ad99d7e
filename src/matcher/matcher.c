/* Compiling, and what can be asked of the result. */
#include "matcher/matcher.h"

#include <stdlib.h>

#include "base/sized.h"
#include "engines/multi/automaton.h"
#include "engines/multi/whole_lines.h"
#include "matcher/plan.h"

static hf_status read_options(const hf_options *given, hf_options *options) {
    *options = (hf_options)HF_OPTIONS_INIT;
    hf_status status = hf_read_sized(options, given, offsetof(hf_options, flags));
    if (status != HF_OK)
        return status;
    if ((unsigned)options->rule > HF_RULE_ALL)
        return HF_ERROR_ARGUMENT;
    if ((options->flags & ~HF_KNOWN_FLAGS) || options->reserved || !hf_engine_name(options->engine))
        return HF_ERROR_UNSUPPORTED;
    return HF_OK;
}

hf_status hf_matcher_begin(const hf_options *given, hf_matcher **out) {
    if (!out)
        return HF_ERROR_ARGUMENT;
    *out = NULL;
    hf_options options;
    hf_status status = read_options(given, &options);
    if (status != HF_OK)
        return status;
    *out = malloc(sizeof **out);
    if (!*out)
        return HF_ERROR_NO_MEMORY;
    **out = (hf_matcher){.kernels = hf_active_kernels(),
                         .asked = options,
                         .rule = options.rule,
                         .flags = options.flags,
                         .engine = options.engine,
                         .engine_forced = options.engine != HF_ENGINE_AUTO,
                         .terminator = options.flags & HF_NUL_LINES ? '\0' : '\n',
                         .memory = {.used = sizeof **out, .limit = options.memory_limit}};
    return HF_OK;
}

static hf_status build_set(hf_matcher *matcher) {
    const hf_patterns *keys = &matcher->keys;
    bool could_hash_lines = (matcher->flags & HF_WHOLE_LINES) &&
                            !memchr(keys->bytes, matcher->terminator, (size_t)hf_total_size(keys));
    if (could_hash_lines && hf_plan_hashes_lines(keys->count, matcher->engine))
        return hf_whole_lines_build(&matcher->set, keys, &matcher->memory);
    if (matcher->engine == HF_ENGINE_LINE_HASH)
        return HF_ERROR_UNSUPPORTED;
    return hf_set_build(&matcher->set, keys, matcher->engine, &matcher->memory);
}

static hf_status prepare_set(hf_matcher *matcher, bool has_tables) {
    hf_status status = has_tables ? HF_OK : build_set(matcher);
    if (status != HF_OK)
        return status;
    matcher->fallback = hf_allocate(&matcher->memory, 1, sizeof *matcher->fallback);
    if (!matcher->fallback)
        return matcher->memory.status;
    pthread_mutex_init(&matcher->fallback->lock, NULL);
    const hf_automaton *automaton;
    return matcher->engine == HF_ENGINE_AHO_CORASICK ? hf_automaton_of(matcher, &automaton) : HF_OK;
}

static hf_edge_kind edge_kind_of(const hf_matcher *matcher) {
    if (matcher->flags & HF_WHOLE_LINES)
        return matcher->flags & HF_WINDOWS_LINES ? HF_BETWEEN_WINDOWS_LINES : HF_BETWEEN_LINES;
    if (matcher->flags & HF_WHOLE_WORDS)
        return matcher->flags & HF_ASCII ? HF_BETWEEN_ASCII_WORDS : HF_BETWEEN_WORDS;
    return matcher->folding.needs_edges ? HF_BETWEEN_CHARACTERS : HF_ANYWHERE;
}

static hf_status prepare_keys(hf_matcher *matcher, bool has_tables) {
    bool folds = matcher->flags & HF_IGNORE_CASE, unicode = !(matcher->flags & HF_ASCII);
    hf_status status = HF_OK;
    if (!folds)
        matcher->keys = matcher->patterns;
    else if (!has_tables)
        status = hf_fold_patterns(&matcher->keys, &matcher->patterns, unicode, &matcher->memory);
    if (folds && status == HF_OK)
        hf_folding_prepare(&matcher->folding, &matcher->keys, unicode);
    matcher->edges = (hf_edges){edge_kind_of(matcher), matcher->terminator};
    return status;
}

static hf_status build_tables(hf_matcher *matcher, bool has_tables) {
    const hf_patterns *keys = &matcher->keys;
    if (matcher->kind == HF_SET)
        return prepare_set(matcher, has_tables);
    if (matcher->kind == HF_RABIN_KARP)
        return hf_rk_build(&matcher->rk, keys, &matcher->asked, &matcher->memory);
    if (keys->count != 1)
        return HF_ERROR_UNSUPPORTED;
    if (matcher->kind == HF_SINGLE)
        return hf_single_build(&matcher->single, keys->bytes, matcher->longest, matcher->engine,
                               &matcher->memory);
    matcher->classic = hf_classic_for(matcher->engine);
    matcher->tables = (hf_tables){.pattern = keys->bytes, .size = matcher->longest};
    return matcher->classic->build ? matcher->classic->build(&matcher->tables, &matcher->memory)
                                   : HF_OK;
}

static hf_status prepare_engines(hf_matcher *matcher, bool has_tables) {
    const hf_patterns *keys = &matcher->keys;
    for (size_t i = 0; i < keys->count; i++)
        matcher->longest = hf_max(matcher->longest, hf_pattern_size(keys, i));

    matcher->kind =
        has_tables ? HF_SET : hf_plan_kind(keys->count, matcher->longest, matcher->engine);
    hf_status status = build_tables(matcher, has_tables);
    if (status == HF_OK && !matcher->engine_forced)
        matcher->engine = hf_plan_leading_engine(matcher);
    return status;
}

hf_status hf_matcher_finish(hf_matcher **matcher, hf_status status, bool has_tables) {
    if (status == HF_OK)
        status = prepare_keys(*matcher, has_tables);
    if (status == HF_OK)
        status = prepare_engines(*matcher, has_tables);
    if (status != HF_OK) {
        hf_free(*matcher);
        *matcher = NULL;
    }
    return status;
}

hf_status hf_compile(const hf_bytes *patterns, size_t count, const hf_options *options,
                     hf_matcher **out) {
    hf_status status = hf_matcher_begin(options, out);
    if (status != HF_OK)
        return status;
    status = hf_copy_patterns(&(*out)->patterns, patterns, count, &(*out)->memory);
    return hf_matcher_finish(out, status, false);
}

void hf_free(hf_matcher *matcher) {
    if (!matcher)
        return;
    if (matcher->fallback) {
        hf_release_all(&matcher->fallback->memory);
        pthread_mutex_destroy(&matcher->fallback->lock);
    }
    hf_signatures_free(&matcher->signatures);
    hf_release_all(&matcher->memory);
    free(matcher);
}

size_t hf_pattern_count(const hf_matcher *matcher) {
    return matcher->patterns.count;
}

hf_bytes hf_pattern(const hf_matcher *matcher, size_t index) {
    const hf_patterns *patterns = &matcher->patterns;
    if (index >= patterns->count)
        return (hf_bytes){NULL, 0};
    return (hf_bytes){hf_pattern_data(patterns, index), hf_pattern_size(patterns, index)};
}

size_t hf_first_equal(const hf_matcher *matcher, size_t index) {
    const uint32_t *first_equal =
        matcher->kind == HF_RABIN_KARP ? matcher->rk.first_equal : matcher->set.table.first_equal;
    return first_equal && index < matcher->patterns.count ? first_equal[index] : index;
}

size_t hf_reach(const hf_matcher *matcher) {
    if (matcher->folding.unicode)
        return matcher->longest * HF_MOST_BYTES_A_FOLDED_BYTE + HF_EDGE_CONTEXT;
    return matcher->longest + (matcher->edges.kind == HF_ANYWHERE ? 0 : HF_EDGE_CONTEXT);
}

uint64_t hf_memory_used(const hf_matcher *matcher) {
    const hf_lazy_automaton *fallback = matcher->fallback;
    if (matcher->kind == HF_SIGNATURES)
        return matcher->memory.used + hf_signatures_memory(&matcher->signatures);
    return fallback && fallback->built ? fallback->memory.used : matcher->memory.used;
}

hf_engine hf_matcher_engine(const hf_matcher *matcher) {
    return matcher->engine;
}
