/* Makes a query: reads the patterns or loads a saved set, adds spellings, and compiles. */
#include "scan/query.h"

#include <sys/stat.h>
#include <unistd.h>

#include "base/sized.h"
#include "io/spellings.h"
#include "io/utf8.h"
#include "scan/conditions.h"
#include "scan/hints.h"
#include "scan/named_query.h"
#include "scan/pattern_checks.h"
#include "scan/smart_case.h"

static bool is_for_bytes(hf_pattern_source_kind kind) {
    return kind == HF_FROM_HEX || kind == HF_FROM_HEX_FILE || kind == HF_FROM_WHOLE_FILE;
}

static bool check_sources(const hf_pattern_source *sources, size_t count,
                          const hf_query_options *options, hf_fault *fault) {
    if (options->unit == HF_UNIT_TEXT)
        return hf_refuse(fault, "HF_UNIT_TEXT takes a matcher, not sources of patterns");
    if (count && !sources)
        return hf_refuse(fault, "the pattern sources are null");
    for (size_t i = 0; i < count; i++) {
        if (!sources[i].text || (unsigned)sources[i].kind > HF_FROM_ONE_TEXT)
            return hf_refuse(fault, "a pattern source has no text, or is of an unknown kind");
        if (sources[i].kind == HF_FROM_SAVED_SET && count > 1)
            return hf_refuse(fault, "a saved set must be the only source of patterns");
        if (sources[i].kind == HF_FROM_TABLE && !options->key_column)
            return hf_refuse(fault, "a table needs a key column");
        if (is_for_bytes(sources[i].kind) && options->unit != HF_UNIT_BYTES)
            return hf_refuse(fault, "signatures and whole files as patterns take HF_UNIT_BYTES");
    }
    if (options->wide && options->unit != HF_UNIT_BYTES)
        return hf_refuse(fault, "wide text takes HF_UNIT_BYTES");
    return !options->encoding || !options->fallback_encoding ||
           hf_refuse(fault, "there can be an encoding or a fallback encoding, not both");
}

/* Whether patterns can differ from their labels, so that the list must keep notes. */
static bool needs_notes(const hf_pattern_source *sources, size_t count,
                        const hf_query_options *options) {
    bool has_signatures = false;
    for (size_t i = 0; i < count; i++)
        has_signatures |= is_for_bytes(sources[i].kind);
    return options->unit == HF_UNIT_SEQUENCES ||
           (options->unit == HF_UNIT_BYTES && (has_signatures || options->wide));
}

hf_status hf_meet_memory_limit(const hf_query *query) {
    if (!query->matching.memory_limit)
        return HF_OK;
    const hf_matcher *for_proteins = NULL;
    hf_status status = hf_build_fallback(query->matcher);
    if (status == HF_OK && query->proteins)
        status = hf_protein_matcher(query, &for_proteins);
    return status == HF_OK && for_proteins ? hf_build_fallback(for_proteins) : status;
}

/* Compiles the patterns, or with null patterns loads the saved set. */
static hf_status replace_matcher(hf_query *query, const hf_bytes *patterns, size_t count,
                                 const hf_options *matching) {
    hf_matcher *matcher;
    hf_status status = patterns ? hf_compile(patterns, count, matching, &matcher)
                                : hf_load_in_place(query->saved_set.data, query->saved_set.size,
                                                   matching, &matcher);
    if (status != HF_OK)
        return status;
    hf_free(query->own_matcher);
    query->matcher = query->own_matcher = matcher;
    query->matching = *matching;
    return hf_meet_memory_limit(query);
}

/* Lays the caller's options over those that a saved set has. */
static void add_saved_options(hf_query *query, const hf_query_options *options) {
    hf_options saved = HF_OPTIONS_INIT;
    hf_saved_options(query->saved_set.data, query->saved_set.size, &saved); /* loading may fail */
    if (!options->overrides_saved_rule)
        query->matching.rule = saved.rule;
    uint32_t dropped = HF_NUL_LINES | HF_WINDOWS_LINES;
    dropped |= options->overrides_saved_case ? HF_IGNORE_CASE : 0;
    query->matching.flags |= saved.flags & ~dropped;
}

/* For a saved set whose patterns must be changed before they are compiled. */
static bool list_saved_patterns(hf_query *query, const char *path, hf_fault *fault) {
    hf_status status = hf_load_in_place(query->saved_set.data, query->saved_set.size, NULL,
                                        &query->saved_patterns);
    if (status != HF_OK)
        return hf_fail_with_status(fault, path, status);
    hf_pattern_list *list = &query->list;
    for (size_t i = 0; i < hf_pattern_count(query->saved_patterns); i++) {
        size_t count = list->count;
        hf_bytes value = hf_saved_value(query->saved_patterns, i);
        if (!hf_list_add_text(list, hf_pattern(query->saved_patterns, i), fault) ||
            (value.data && list->count > count && !hf_list_set_value(list, value, fault)))
            return false;
    }
    return true;
}

static bool open_saved_set(hf_query *query, const char *path, const hf_query_options *options,
                           hf_fault *fault) {
    if (!hf_load_file(&query->saved_set, path, options->maps_files ? HF_MAP_ALL_OF_IT : HF_READ_IT,
                      fault))
        return false;
    add_saved_options(query, options);
    bool is_usable =
        !options->normalizes && !options->skips_blank && !options->trims && !query->list.has_notes;
    return is_usable || list_saved_patterns(query, path, fault);
}

static hf_list_rules list_rules_for(const hf_query *query, const hf_query_options *options) {
    bool blank_is_harmless = options->skips_blank || options->unit != HF_UNIT_LINES ||
                             (query->matching.flags & HF_WHOLE_LINES);
    return (hf_list_rules){.unit = options->unit,
                           .raw = options->raw,
                           .skips_blank = options->skips_blank,
                           .trims = options->trims,
                           .warns_of_blank = !blank_is_harmless && !options->raw,
                           .copies_text = query->list.has_notes || options->normalizes,
                           .reads_both_ways = options->encoding && options->unit == HF_UNIT_LINES,
                           .key_column = options->key_column,
                           .value_column = options->value_column,
                           .listener = query->listener};
}

static bool read_patterns(hf_query *query, const hf_pattern_source *sources, size_t count,
                          const hf_query_options *options, hf_fault *fault) {
    hf_pattern_list *list = &query->list;
    list->has_notes = needs_notes(sources, count, options);
    list->rules = list_rules_for(query, options);
    hf_encoding *encoding;
    bool is_sound = hf_encoding_new(
        options->encoding ? options->encoding : options->fallback_encoding, &encoding, fault);
    list->rules.encoding = encoding;
    for (size_t i = 0; i < count && is_sound; i++)
        is_sound = sources[i].kind == HF_FROM_SAVED_SET
                       ? open_saved_set(query, sources[i].text, options, fault)
                       : hf_list_add_source(list, &sources[i], fault);
    hf_encoding_free(encoding);
    list->rules.encoding = NULL;
    query->encodings = list->file_is_not_utf8 ? HF_HOLDS_OTHER : 0;
    return is_sound;
}

static bool check_edges(const hf_query *query, hf_fault *fault) {
    return query->unit == HF_UNIT_LINES || !(query->matching.flags & HF_WHOLE_LINES) ||
           hf_fail(fault,
                   (hf_notice){.kind = HF_NOTICE_NO_WHOLE_LINES, .status = HF_ERROR_UNSUPPORTED},
                   "bytes and sequences have no lines to match whole");
}

static bool is_loaded_as_saved(const hf_query *query) {
    return query->saved_set.data && !query->saved_patterns;
}

/* The list keeps the patterns as they were given, for labels. Without a list they are those of the
 * caller's matcher, which serves as it is if none of them changes. */
static bool compile_normalized(hf_query *query, const hf_options *matching, hf_fault *fault) {
    hf_pattern_list *list = &query->list;
    const hf_matcher *adopted = query->matcher;
    size_t count = adopted ? hf_pattern_count(adopted) : list->count;
    bool folds = (matching->flags & (HF_IGNORE_CASE | HF_ASCII)) == HF_IGNORE_CASE;
    bool must_compile = !adopted;
    hf_bytes *patterns = hf_new_array(count, sizeof *patterns);
    bool is_sound =
        patterns ? hf_normalizer_new(folds, &query->normalizer, fault) : hf_fail_for_memory(fault);
    for (size_t i = 0; patterns && i < count && is_sound; i++) {
        hf_bytes given = patterns[i] = adopted ? hf_pattern(adopted, i) : list->items[i];
        if (hf_skip_ascii(given.data, 0, given.size) < given.size)
            is_sound =
                hf_normal_spelling(list, query->normalizer, given, true, &patterns[i], fault);
        must_compile = must_compile || !hf_is_same(given, patterns[i]);
    }
    hf_status status =
        is_sound && must_compile ? replace_matcher(query, patterns, count, matching) : HF_OK;
    free(patterns);
    return is_sound && (status == HF_OK || hf_fail_to_compile(fault, NULL, status));
}

static bool compile(hf_query *query, const hf_query_options *options, const char *saved_path,
                    hf_fault *fault) {
    static const hf_bytes no_patterns[1];
    hf_options matching = query->matching;
    hf_pattern_list *list = &query->list;
    if (options->has_smart_case && !saved_path && hf_lacks_capitals(list, options))
        matching.flags |= HF_IGNORE_CASE;
    query->given_flags = matching.flags;
    if ((matching.flags & (HF_WHOLE_LINES | HF_NUL_LINES)) == HF_WHOLE_LINES && !options->raw &&
        !options->has_strict_lines)
        matching.flags |= HF_WINDOWS_LINES;
    if (query->unit != HF_UNIT_LINES)
        matching.rule = HF_RULE_ALL;
    if (list->has_notes)
        return hf_compile_named(query, matching, options, fault);
    if (options->normalizes)
        return compile_normalized(query, &matching, fault);
    bool loads = is_loaded_as_saved(query);
    const hf_bytes *patterns = loads ? NULL : list->items ? list->items : no_patterns;
    hf_status status = replace_matcher(query, patterns, list->count, &matching);
    return status == HF_OK || hf_fail_to_compile(fault, loads ? saved_path : NULL, status);
}

static bool note_source_files(hf_query *query, const hf_pattern_source *sources, size_t count,
                              hf_fault *fault) {
    for (size_t i = 0; i < count; i++) {
        struct stat status;
        if (!hf_source_is_file(&sources[i]) ||
            (strcmp(sources[i].text, "-") == 0 ? fstat(STDIN_FILENO, &status)
                                               : stat(sources[i].text, &status)) != 0)
            continue;
        if (!query->source_files &&
            !(query->source_files = hf_new_array(count, sizeof *query->source_files)))
            return hf_fail_for_memory(fault);
        query->source_files[query->source_file_count++] =
            (hf_file_identity){status.st_dev, status.st_ino};
    }
    return true;
}

static bool build(hf_query *query, const hf_pattern_source *sources, size_t count,
                  const hf_query_options *options, hf_fault *fault) {
    hf_status status =
        hf_read_sized(&query->matching, options->matching, offsetof(hf_options, flags));
    if (status != HF_OK)
        return hf_fail_to_compile(fault, NULL, status);
    query->matching.size = sizeof query->matching;
    if (!check_sources(sources, count, options, fault))
        return false;
    const char *saved_path = count && sources->kind == HF_FROM_SAVED_SET ? sources->text : NULL;
    if (!read_patterns(query, sources, count, options, fault) || !check_edges(query, fault) ||
        !compile(query, options, saved_path, fault))
        return false;
    query->spelling_of = query->list.spelling_of;
    query->list.spelling_of = NULL;
    if (!query->list.rules.copies_text)
        hf_list_drop_patterns(&query->list);
    hf_check_values(query);
    return (query->unit != HF_UNIT_LINES || hf_check_patterns(query, saved_path, fault)) &&
           hf_add_conditions(query, options, fault) &&
           note_source_files(query, sources, count, fault);
}

/* A matcher of the caller's may have values, which the one that takes its place would lack. */
static bool keep_values(hf_query *query, hf_fault *fault) {
    hf_pattern_list *list = &query->list;
    size_t count = hf_pattern_count(query->matcher);
    if (query->own_matcher || list->values || !hf_saved_value(query->matcher, 0).data)
        return true;
    if (!(list->values = hf_new_array(count, sizeof *list->values)))
        return hf_fail_for_memory(fault);
    for (; list->value_count < count; list->value_count++)
        list->values[list->value_count] = hf_saved_value(query->matcher, list->value_count);
    return true;
}

static bool change_rule(hf_query *query, hf_rule rule, hf_fault *fault) {
    hf_options matching = query->matching;
    if (matching.rule == rule)
        return true;
    if (!keep_values(query, fault))
        return false;
    matching.rule = rule;
    bool loads = is_loaded_as_saved(query);
    hf_bytes *patterns = loads ? NULL : hf_patterns_of(query->matcher);
    hf_status status =
        loads || patterns
            ? replace_matcher(query, patterns, hf_pattern_count(query->matcher), &matching)
            : HF_ERROR_NO_MEMORY;
    free(patterns);
    return status == HF_OK || hf_fail_to_compile(fault, NULL, status);
}

static bool check_none_is_empty(const hf_matcher *matcher, hf_fault *fault) {
    for (size_t i = 0; hf_is_literal(matcher) && i < hf_pattern_count(matcher); i++)
        if (hf_pattern(matcher, i).size == 0)
            return hf_fail_for_empty_pattern(fault);
    return true;
}

static bool adopt(hf_query *query, const hf_matcher *matcher, bool normalizes, hf_fault *fault) {
    if (!matcher)
        return hf_refuse(fault, "the matcher is null");
    query->matcher = matcher;
    hf_matcher_options(matcher, &query->matching);
    query->given_flags = query->matching.flags;
    if ((query->unit == HF_UNIT_SEQUENCES) != (hf_motif_rules(matcher) != 0))
        return hf_refuse(fault, "motifs go with HF_UNIT_SEQUENCES, and nothing else does");
    if (query->unit == HF_UNIT_SEQUENCES)
        return hf_prepare_proteins(query, fault);
    if (query->unit == HF_UNIT_BYTES)
        return check_none_is_empty(matcher, fault) && check_edges(query, fault) &&
               change_rule(query, HF_RULE_ALL, fault);
    if (!hf_is_literal(matcher))
        return hf_refuse(fault, "signatures take HF_UNIT_BYTES");
    if (normalizes &&
        !(keep_values(query, fault) && compile_normalized(query, &query->matching, fault)))
        return false;
    return hf_check_patterns(query, NULL, fault);
}

/* Reads the options, and sets *out to an empty query. It is null after a failure. */
static bool begin(hf_query **out, hf_query_options *options, const hf_query_options *given,
                  hf_fault *fault) {
    *options = (hf_query_options)HF_QUERY_OPTIONS_INIT;
    hf_status status = hf_read_sized(options, given, sizeof *options);
    if (!out)
        return hf_refuse(fault, "the place for the query is null");
    *out = NULL;
    if (status != HF_OK || (unsigned)options->unit > HF_UNIT_TEXT)
        return hf_fail(fault, (hf_notice){.status = status == HF_OK ? HF_ERROR_ARGUMENT : status},
                       "the query's options are not ones that this release knows");
    if (!(*out = malloc(sizeof **out)))
        return hf_fail_for_memory(fault);
    **out = (hf_query){.unit = options->unit,
                       .matching = HF_OPTIONS_INIT,
                       .has_no_proteins = options->has_no_proteins,
                       .spans_lines = options->spans_lines && options->unit == HF_UNIT_LINES,
                       .listener = {options->notice, options->context}};
    return true;
}

/* A notice may point into the query, so that is freed only afterwards. */
static hf_status finish(hf_query **out, const hf_query_options *options, hf_fault *fault) {
    hf_status status = hf_fault_report(fault, &(hf_listener){options->notice, options->context});
    if (status != HF_OK && out) {
        hf_query_free(*out);
        *out = NULL;
    }
    return status;
}

hf_status hf_query_new(const hf_pattern_source *sources, size_t count,
                       const hf_query_options *given, hf_query **out) {
    hf_query_options options;
    hf_fault fault = {0};
    if (begin(out, &options, given, &fault))
        build(*out, sources, count, &options, &fault);
    return finish(out, &options, &fault);
}

hf_status hf_query_from_matcher(const hf_matcher *matcher, const hf_query_options *given,
                                hf_query **out) {
    hf_query_options options;
    hf_fault fault = {0};
    if (begin(out, &options, given, &fault) && adopt(*out, matcher, options.normalizes, &fault))
        hf_add_conditions(*out, &options, &fault);
    return finish(out, &options, &fault);
}

void hf_query_free(hf_query *query) {
    if (!query)
        return;
    hf_free(query->own_matcher);
    hf_free(query->saved_patterns);
    hf_free_conditions(query);
    free(query->source_files);
    hf_free_proteins(query);
    hf_normalizer_free(query->normalizer);
    hf_list_free(&query->list);
    hf_contents_free(&query->saved_set);
    free(query->spelling_of);
    free(query->compiled);
    free(query);
}

hf_status hf_query_set_rule(hf_query *query, hf_rule rule) {
    if (!query)
        return HF_ERROR_ARGUMENT;
    hf_fault fault = {0};
    if (hf_unit_is_text(query->unit))
        change_rule(query, rule, &fault);
    else if (rule != HF_RULE_ALL)
        hf_refuse(&fault, "bytes and sequences always have HF_RULE_ALL");
    return hf_fault_report(&fault, &query->listener);
}

size_t hf_query_count(const hf_query *query) {
    size_t spellings = hf_spelling_count(query);
    return spellings ? hf_given_pattern(query, (uint32_t)spellings - 1) + (size_t)1 : 0;
}

hf_bytes hf_query_label(const hf_query *query, size_t index) {
    if (index >= hf_query_count(query))
        return (hf_bytes){NULL, 0};
    /* The first spelling of a pattern is the one that was given. */
    size_t first = index;
    for (size_t end = hf_spelling_count(query); query->spelling_of && first < end;) {
        size_t middle = (first + end) / 2;
        if (query->spelling_of[middle] < index)
            first = middle + 1;
        else
            end = middle;
    }
    return hf_label_of_spelling(query, first);
}

hf_bytes hf_query_value(const hf_query *query, size_t index) {
    return hf_value_of(query, index);
}

bool hf_query_matches_all(const hf_query *query) {
    return query->matches_all;
}

bool hf_query_spans_lines(const hf_query *query) {
    return query->spans_lines;
}

const hf_matcher *hf_query_matcher(const hf_query *query) {
    return query->matcher;
}
