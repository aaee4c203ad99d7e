/* Compiles plain patterns: folds them if case is ignored, picks an engine, and has it built. */
#include <stdlib.h>

#include "base/sized.h"
#include "kernels/dispatch.h"
#include "matcher/folding.h"
#include "matcher/matcher.h"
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

static hf_edge_kind edge_kind_for(uint32_t flags) {
    if (flags & HF_WHOLE_LINES)
        return flags & HF_WINDOWS_LINES ? HF_BETWEEN_WINDOWS_LINES : HF_BETWEEN_LINES;
    if (flags & (HF_WHOLE_WORDS | HF_WHOLE_TOKENS))
        return flags & HF_ASCII ? HF_BETWEEN_ASCII_WORDS : HF_BETWEEN_WORDS;
    return HF_ANYWHERE;
}

hf_status hf_matcher_begin(const hf_options *given, hf_matcher **out) {
    if (!out)
        return HF_ERROR_ARGUMENT;
    *out = NULL;
    hf_options options;
    hf_status status = read_options(given, &options);
    if (status != HF_OK)
        return status;
    hf_matcher *matcher = *out = malloc(sizeof *matcher);
    if (!matcher)
        return HF_ERROR_NO_MEMORY;
    hf_edges edges = {edge_kind_for(options.flags), options.flags & HF_NUL_LINES ? '\0' : '\n',
                      (options.flags & (HF_WHOLE_TOKENS | HF_WHOLE_LINES)) == HF_WHOLE_TOKENS};
    *matcher = (hf_matcher){.searcher = {.kernels = hf_active_kernels(),
                                         .search_text = hf_search_text,
                                         .rule = options.rule,
                                         .edges = edges,
                                         .engine = options.engine,
                                         .is_forced = options.engine != HF_ENGINE_AUTO},
                            .finder = &matcher->searcher,
                            .options = options,
                            .memory = {.used = sizeof *matcher, .limit = options.memory_limit}};
    return HF_OK;
}

/* Moves the matcher's searcher behind one that folds the text. */
static hf_status add_folding(hf_matcher *matcher) {
    hf_searcher *searcher = &matcher->searcher;
    bool unicode = !(matcher->options.flags & HF_ASCII);
    hf_folding *folding = hf_allocate(&matcher->memory, 1, sizeof *folding);
    if (!folding)
        return matcher->memory.status;
    if (!searcher->tables) { /* loaded tables come with their keys */
        hf_status status =
            hf_fold_patterns(&searcher->keys, &matcher->patterns, unicode, &matcher->memory);
        if (status != HF_OK)
            return status;
    }
    hf_folding_prepare(folding, &searcher->keys, unicode);
    if (folding->needs_edges && searcher->edges.kind == HF_ANYWHERE)
        searcher->edges.kind = HF_BETWEEN_CHARACTERS;
    searcher->is_caseless = folding->has_ascii_letters;
    searcher->capitals = folding->has_capitals ? &folding->capitals : NULL;
    folding->inner = *searcher;
    matcher->finder = &folding->inner;
    searcher->ops = &hf_folding_engine;
    searcher->tables = folding;
    return HF_OK;
}

/* The most text that a key can match when Unicode case is ignored. Only a k can be three times as
 * long in the text, and only an s twice. For a long key, counting them saves much memory. */
static size_t longest_spelling(const uint8_t *key, size_t size) {
    enum { WORTH_COUNTING = 1024 };
    if (size < WORTH_COUNTING)
        return size * HF_MOST_BYTES_A_FOLDED_BYTE;
    size_t beyond_ascii = 0;
    for (size_t i = 0; i < size; i++)
        beyond_ascii += key[i] >> 7;
    return size + 2 * hf_memcount(key, size, 'k') + hf_memcount(key, size, 's') + beyond_ascii / 2;
}

static void measure_keys(hf_matcher *matcher) {
    hf_searcher *finder = matcher->finder;
    bool folds_unicode = (matcher->options.flags & (HF_IGNORE_CASE | HF_ASCII)) == HF_IGNORE_CASE;
    size_t spelling = 0;
    for (size_t i = 0; i < finder->keys.count; i++) {
        size_t size = hf_pattern_size(&finder->keys, i);
        finder->longest = hf_max(finder->longest, size);
        if (folds_unicode)
            spelling = hf_max(spelling, longest_spelling(hf_pattern_data(&finder->keys, i), size));
    }
    size_t beyond = hf_edge_reach(finder->edges);
    finder->reach = finder->longest + (finder->edges.kind == HF_ANYWHERE ? 0 : beyond);
    matcher->searcher.reach = folds_unicode ? spelling + beyond : finder->reach;
}

static hf_status mark_numeric_keys(hf_searcher *finder, hf_memory *memory) {
    const hf_patterns *keys = &finder->keys;
    bool *is_numeric = hf_allocate(memory, keys->count + 1, sizeof *is_numeric);
    for (size_t i = 0; is_numeric && i < keys->count; i++)
        is_numeric[i] = hf_is_numeric(hf_pattern_data(keys, i), hf_pattern_size(keys, i));
    finder->is_numeric = is_numeric;
    return memory->status;
}

static hf_status build_engine(hf_matcher *matcher) {
    hf_status status = HF_OK;
    if (matcher->options.flags & HF_IGNORE_CASE)
        status = add_folding(matcher);
    else
        matcher->searcher.keys = matcher->patterns;
    if (status != HF_OK)
        return status;
    measure_keys(matcher);
    hf_searcher *finder = matcher->finder;
    if (finder->edges.joins_tokens &&
        (status = mark_numeric_keys(finder, &matcher->memory)) != HF_OK)
        return status;
    finder->ops = hf_choose_engine(finder);
    if (!finder->ops)
        return HF_ERROR_UNSUPPORTED;
    status = finder->ops->build(finder, &matcher->options, &matcher->memory);
    /* Whoever names this engine has been promised linear time, for any set. */
    if (status == HF_ERROR_UNSUPPORTED && finder->engine == HF_ENGINE_AHO_CORASICK) {
        finder->engine = HF_ENGINE_BACKWARD;
        finder->ops = hf_choose_engine(finder);
        status = finder->ops->build(finder, &matcher->options, &matcher->memory);
    }
    if (status == HF_OK && finder != &matcher->searcher)
        hf_folding_finish(&matcher->searcher);
    return status;
}

hf_status hf_matcher_finish(hf_matcher **matcher, hf_status status) {
    if (status == HF_OK && !(*matcher)->has_wildcards)
        status = build_engine(*matcher);
    if (status != HF_OK) {
        hf_free(*matcher);
        *matcher = NULL;
    }
    assert(status != HF_OK || (*matcher)->finder->engine != HF_ENGINE_AUTO);
    return status;
}

hf_status hf_compile(const hf_bytes *patterns, size_t count, const hf_options *options,
                     hf_matcher **out) {
    hf_status status = hf_matcher_begin(options, out);
    if (status != HF_OK)
        return status;
    status = hf_copy_patterns(&(*out)->patterns, patterns, count, &(*out)->memory);
    return hf_matcher_finish(out, status);
}
