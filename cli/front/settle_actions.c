#include "front/settle_actions.h"

#include "common/message.h"
#include "common/values.h"
#include "io/pattern_list.h"

bool has_piped_patterns(const pattern_options *patterns) {
    for (size_t i = 0; i < patterns->count; i++)
        if (hf_source_is_file(&patterns->sources[i]) && strcmp(patterns->sources[i].text, "-") == 0)
            return true;
    return false;
}

static void check_sources(const options *opts) {
    const pattern_options *patterns = &opts->patterns;
    bool has_table = false, has_piped_list = false;
    for (size_t i = 0; i < opts->input_count; i++)
        has_piped_list |=
            opts->inputs[i].kind == HF_INPUT_LIST && strcmp(opts->inputs[i].name, "-") == 0;
    refuse_if(has_piped_list && has_piped_patterns(patterns), "--files-from -",
              "patterns from standard input");
    for (size_t i = 0; i < patterns->count; i++)
        has_table |= patterns->sources[i].kind == HF_FROM_TABLE;
    if (has_table && !patterns->query.key_column)
        die("--table needs --key, with the name or the number of the column that has the patterns");
    if (!has_table && (patterns->query.key_column || patterns->query.value_column))
        die("--key and --value go with --table");
}

static void check_conditions(const options *opts) {
    const hf_query_options *query = &opts->patterns.query;
    if (query->required_count == 0 && query->forbidden_count == 0)
        return;
    const char *name = query->required_count ? "--and" : "--not";
    refuse_if(query->unit == HF_UNIT_SEQUENCES, name, "--fasta");
    if (query->unit == HF_UNIT_BYTES && !query->judges_files)
        die("bytes have no lines, so %s needs --whole-file", name);
    if (opts->patterns.save_path && opts->input_count == 0)
        die("%s is not saved with a set; give it with --set", name);
    const print_style *style = &opts->print;
    refuse_if(opts->scan.read.has_range && (query->judges_files || reports_patterns(style) ||
                                            style->report == REPORT_MATCH_COUNT),
              "--byte-range", "conditions together with --whole-file, tallies or --count-matches");
}

static void check_passthru(const options *opts, const pending_flags *pending) {
    const print_style *style = &opts->print;
    refuse_if(opts->patterns.query.unit != HF_UNIT_LINES, "--passthru", "--bytes or --fasta");
    refuse_if(style->report != REPORT_LINES, "--passthru", "counts, tallies, lists of files or -q");
    refuse_if(style->only_matching || pending->vimgrep, "--passthru", "-o, --window or --vimgrep");
    refuse_if(opts->scan.read.has_range, "--passthru", "--byte-range");
    refuse_if(opts->patterns.query.judges_files, "--passthru", "--whole-file");
}

/* Whether anything is asked for that the input's own bytes would not show. */
static bool decorates(const options *opts) {
    const print_style *style = &opts->print;
    return style->format != FORMAT_GREP || style->names == NAMES_ALWAYS || style->line_numbers ||
           style->byte_offsets || style->color || style->is_inverted ||
           opts->scan.read.binary == HF_BINARY_SKIP;
}

static void settle_in_place(options *opts, const pending_flags *pending) {
    print_style *style = &opts->print;
    const char *name = pending->in_place ? "--in-place" : "--dry-run";
    if (!style->replaces)
        die("%s needs --replace or --replace-values", name);
    refuse_if(style->is_inverted || pending->passthru, name, "-v or --passthru");
    refuse_if(style->only_matching || style->format != FORMAT_GREP || style->has_context, name,
              "-o, --json or context");
    refuse_if(reports_patterns(style) || style->report == REPORT_FILES_WITHOUT, name,
              "tallies or --files-without-match");
    refuse_if(opts->scan.read.has_range, name, "--byte-range");
    refuse_if(pending->dry_run && style->report != REPORT_LINES, "--dry-run",
              "-c, --count-matches, -l or -q");
    if (opts->input_count == 0 && opts->scan.walk.folders != HF_FOLDERS_RECURSE &&
        !opts->scan.walk.index_path)
        die("%s needs files; --passthru rewrites standard input", name);
    /* -q would stop at the first file, and there is nothing for it to silence. */
    style->report = style->report == REPORT_NOTHING ? REPORT_LINES : style->report;
    style->rewrites = pending->dry_run ? HF_GOAL_DIFF : HF_GOAL_IN_PLACE;
}

static void settle_replacing(options *opts, const pending_flags *pending) {
    print_style *style = &opts->print;
    hf_select_options *select = &opts->scan.select;
    const char *name = select->replaces_with_values ? "--replace-values" : "--replace";
    refuse_if(select->replacement.data && select->replaces_with_values, "--replace",
              "--replace-values");
    refuse_if(opts->patterns.query.unit != HF_UNIT_LINES, name, "--bytes or --fasta");
    refuse_if(opts->patterns.matching.rule == HF_RULE_ALL, name, "--overlap");
    refuse_if(pending->vimgrep || pending->window, name, "--vimgrep or --window");
    style->replaces = true;
    style->replacement = select->replacement;
    if (pending->passthru && !decorates(opts))
        style->rewrites = HF_GOAL_REPLACED_TEXT;
}

static void settle_records(options *opts, const pending_flags *pending) {
    print_style *style = &opts->print;
    refuse_if(reports_patterns(style) || style->report == REPORT_MATCH_COUNT, "--records",
              "tallies or --count-matches");
    refuse_if(style->only_matching, "--records", "-o");
    /* A name would spoil the format, so only -H gives one. */
    if (style->report == REPORT_LINES && style->names == NAMES_AUTO)
        style->names = NAMES_NEVER;
    style->color = false;
    style->prints_records = true;
    if (!pending->paired)
        return;
    if (opts->input_count != 2 || opts->inputs[0].kind == HF_INPUT_LIST ||
        opts->inputs[1].kind == HF_INPUT_LIST)
        die("--paired takes two files, which hold the first and the second mates");
    refuse_if(opts->scan.read.opens_archives || opts->scan.walk.folders == HF_FOLDERS_RECURSE,
              "--paired", "--archives or -r");
    refuse_if(style->format == FORMAT_JSON ||
                  (style->report == REPORT_LINES && style->names == NAMES_ALWAYS) ||
                  style->byte_offsets,
              "--paired", "--json, -H or -b");
}

void settle_actions(options *opts, const pending_flags *pending) {
    hf_select_options *select = &opts->scan.select;
    check_sources(opts);
    check_conditions(opts);
    if (pending->passthru)
        check_passthru(opts, pending);
    if (select->replacement.data || select->replaces_with_values)
        settle_replacing(opts, pending);
    if (pending->in_place || pending->dry_run)
        settle_in_place(opts, pending);
    if (select->whole_records)
        settle_records(opts, pending);
    select->passes_all = pending->passthru && !opts->print.rewrites;
    /* Otherwise the lines of a binary file would be left out. */
    if (select->passes_all && opts->scan.read.binary == HF_BINARY_REMARK &&
        opts->print.format != FORMAT_JSON)
        opts->scan.read.binary = HF_BINARY_AS_TEXT;
    opts->print.has_context &= !pending->passthru;
}
