#include "front/patterns.h"

#include "common/files.h"
#include "common/message.h"
#include "common/notices.h"
#include "common/values.h"
#include "front/slips.h"

typedef struct {
    const options *opts;
    char *hint;
} query_notices;

/* Words the notices that depend on the flags, or that show a pattern. */
static int take_notice(const hf_notice *notice, void *context) {
    query_notices *notices = context;
    const options *opts = notices->opts;
    if (notice->severity == HF_HINT) {
        notices->hint = notices->hint ? notices->hint : describe_notice(notice, "");
        return 0;
    }
    int size = (int)notice->pattern.size;
    const char *pattern = notice->pattern.data;
    if (notice->kind == HF_NOTICE_PATTERN_HAS_NUL && opts->scan.read.binary == HF_BINARY_AS_TEXT)
        return 0;
    /* Elsewhere a value is printed beside its pattern, where any fault in it shows. */
    if (notice->kind == HF_NOTICE_RAGGED_ROW && !opts->scan.select.replaces_with_values)
        return 0;
    if (notice->kind == HF_NOTICE_VALUES_DIFFER) {
        if (opts->scan.select.replaces_with_values)
            complain("warning: '%.*s' is listed with different values; the first is used", size,
                     pattern);
        return 0;
    }
    if (notice->kind == HF_NOTICE_NOT_COMPILED)
        die_if_engine_refused(notice->status, opts->patterns.matching.engine);
    if (notice->kind == HF_NOTICE_EMPTY_PATTERN && opts->patterns.query.unit == HF_UNIT_BYTES)
        die("a pattern is empty; newlines separate patterns, so write one with --hex");
    if (notice->kind == HF_NOTICE_PATTERN_ENDS_LINE && !notice->path)
        die(opts->print.terminator ? "%s; -U allows that" : "--null-data: %s", notice->message);
    if (notice->kind == HF_NOTICE_PATTERN_NOT_UTF8 && !notice->path)
        die("--wide takes patterns in UTF-8, and '%.*s' is not", size, pattern);
    if (notice->kind == HF_NOTICE_CASE_BEYOND_ASCII)
        die("beside signatures or --wide, -i knows the case of ASCII letters only; "
            "give --ascii, and each spelling of '%.*s'",
            size, pattern);
    return complain_of(notice, NULL);
}

/* A saved set may have a rule that overlaps, or lack values. */
static void prepare_to_replace(hf_query *query, const options *opts) {
    hf_options matching = HF_OPTIONS_INIT;
    hf_matcher_options(hf_query_matcher(query), &matching);
    if (matching.rule == HF_RULE_ALL && !reports_patterns(&opts->print))
        hf_query_set_rule(query, HF_RULE_LONGEST);
    for (size_t i = 0, count = hf_query_count(query);
         opts->scan.select.replaces_with_values && i < count; i++)
        if (!hf_query_value(query, i).data)
            die("--replace-values needs a value for each pattern; give them with --table and "
                "--value");
}

/* The statuses need no checking here, as the notice of a failure ends the program. */
hf_query *make_query(const options *opts, char **hint) {
    static query_notices notices; /* the query keeps a pointer to this */
    notices = (query_notices){.opts = opts};
    const pattern_options *patterns = &opts->patterns;
    hf_options matching = patterns->matching;
    hf_query_options settings = patterns->query;
    settings.matching = &matching;
    settings.notice = take_notice;
    settings.context = &notices;
    /* A tally takes every occurrence, but a set is saved with the rule that the user gave. */
    bool tallies = reports_patterns(&opts->print);
    if (tallies && !patterns->save_path) {
        matching.rule = HF_RULE_ALL;
        settings.overrides_saved_rule = true;
    }
    if (patterns->set_path)
        guard_mapping(patterns->set_path);
    hf_query *query;
    hf_query_new(patterns->sources, patterns->count, &settings, &query);
    if (patterns->save_path) {
        survive_size_limit();
        hf_query_save(query, patterns->save_path);
    }
    if (tallies)
        hf_query_set_rule(query, HF_RULE_ALL);
    if (opts->print.replaces)
        prepare_to_replace(query, opts);
    *hint = notices.hint || patterns->are_known_literal ? notices.hint
                                                        : hint_of_regular_expression(patterns);
    return query;
}
