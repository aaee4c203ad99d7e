#include "front/shared_flags.h"

#include "common/message.h"
#include "common/values.h"
#include "common/window.h"
#include "io/encoding.h"

static void take_once(const char *name, const char **slot, const char *value) {
    if (*slot)
        die("%s can be given only once", name);
    *slot = value;
}

void add_source(pattern_options *patterns, hf_pattern_source_kind kind, const char *text) {
    patterns->sources[patterns->count++] = (hf_pattern_source){kind, text};
}

static void add_signatures(pattern_options *patterns, pending_flags *pending,
                           hf_pattern_source_kind kind, const char *text) {
    add_source(patterns, kind, text);
    pending->has_signatures = true;
}

static void take_strand(hf_query_options *query, const char *value) {
    static const char *const strands[] = {"+", "-", "both"};
    _Static_assert(HF_MOTIF_PLUS == 1 && HF_MOTIF_MINUS == 2, "in the order of the words");
    query->motif_rules = (query->motif_rules & ~(HF_MOTIF_PLUS | HF_MOTIF_MINUS)) |
                         (choose("--strand", value, strands) + 1);
}

static void take_rule(pattern_options *patterns, hf_rule rule) {
    hf_rule earlier = patterns->matching.rule;
    refuse_if(earlier != HF_RULE_LONGEST && earlier != rule, "--first", "--overlap");
    patterns->matching.rule = rule;
    patterns->query.overrides_saved_rule = true;
}

void take_case(pattern_options *patterns, bool ignores) {
    uint32_t flags = patterns->matching.flags & ~HF_IGNORE_CASE;
    patterns->matching.flags = ignores ? flags | HF_IGNORE_CASE : flags;
    patterns->query.overrides_saved_case = true;
}

static void take_tally(pending_flags *pending, report_kind kind) {
    refuse_if(pending->tally != REPORT_LINES && pending->tally != kind,
              tally_flag(pending->tally < kind ? pending->tally : kind),
              tally_flag(pending->tally < kind ? kind : pending->tally));
    pending->tally = kind;
}

const char *known_encoding(const char *what, const char *name) {
    hf_encoding *encoding;
    hf_fault fault = {0};
    if (!hf_encoding_new(name, &encoding, &fault))
        die("%s: %s%s", what, fault.notice.message,
            fault.notice.status == HF_ERROR_ARGUMENT ? "; 'iconv --list' names most of them" : "");
    hf_encoding_free(encoding);
    return name;
}

void add_glob(hf_walk_options *walk, hf_glob_kind kind, const char *text) {
    ((hf_glob *)walk->globs)[walk->glob_count++] = (hf_glob){kind, text};
}

static void take_range(hf_read_options *read, const char *value) {
    const char *colon = strchr(value, ':');
    if (!colon)
        die("--byte-range takes START:END, not '%s'", value);
    char *start = formatted("%.*s", (int)(colon - value), value);
    read->has_range = true;
    read->range_start = *start ? number_within("--byte-range", start, 0, INT64_MAX) : 0;
    read->range_end = colon[1] ? number_within("--byte-range", colon + 1, 0, INT64_MAX) : INT64_MAX;
    free(start);
    if (read->range_end < read->range_start)
        die("--byte-range: '%s' ends before it starts", value);
}

static void add_condition(const char *const *list, size_t *count, const char *pattern) {
    ((const char **)list)[(*count)++] = pattern;
}

/* Each of the next four returns whether the flag is one of its own. */

static bool take_pattern_flag(pattern_options *patterns, pending_flags *pending, int id,
                              const char *value) {
    static const char *const alphabets[] = {NULL, "dna", "protein"};
    hf_options *matching = &patterns->matching;
    hf_query_options *query = &patterns->query;
    // clang-format off
    switch (id) {
    case FLAG_TABLE: add_source(patterns, HF_FROM_TABLE, value); break;
    case FLAG_KEY: take_once("--key", &query->key_column, value); break;
    case FLAG_VALUE: take_once("--value", &query->value_column, value); break;
    case FLAG_HEX: add_signatures(patterns, pending, HF_FROM_HEX, value); break;
    case FLAG_HEX_FILE: add_signatures(patterns, pending, HF_FROM_HEX_FILE, value); break;
    case FLAG_PATTERN_BYTES: add_signatures(patterns, pending, HF_FROM_WHOLE_FILE, value); break;
    case FLAG_SET: take_once("--set", &patterns->set_path, value); break;
    case FLAG_SAVE_SET: take_once("--save-set", &patterns->save_path, value); break;
    case FLAG_SKIP_BLANK: query->skips_blank = true; break;
    case FLAG_TRIM_PATTERNS: query->trims = true; break;

    case FLAG_TOKEN: matching->flags |= HF_WHOLE_TOKENS; break;
    case FLAG_ASCII: matching->flags |= HF_ASCII; break;
    case FLAG_NORMALIZE: query->normalizes = true; break;
    case FLAG_FIRST: take_rule(patterns, HF_RULE_FIRST); break;
    case FLAG_OVERLAP: take_rule(patterns, HF_RULE_ALL); break;

    case FLAG_AND: add_condition(query->required, &query->required_count, value); break;
    case FLAG_NOT: add_condition(query->forbidden, &query->forbidden_count, value); break;
    case FLAG_WHOLE_FILE: query->judges_files = true; break;

    case FLAG_BYTES: pending->bytes = true; break;
    case FLAG_WIDE: query->wide = true; break;
    case FLAG_FASTA: pending->fasta = true; break;
    case FLAG_STRAND: take_strand(query, value); break;
    case FLAG_IUPAC: query->motif_rules |= HF_MOTIF_IUPAC | HF_MOTIF_SAME_CODE; break;
    case FLAG_ALPHABET: pending->alphabet = choose("--alphabet", value, alphabets); break;

    case FLAG_ALGORITHM: matching->engine = engine_named(value); break;
    case FLAG_MEMORY_LIMIT: matching->memory_limit = size_in_bytes("--memory-limit", value); break;
    default: return false;
    }
    // clang-format on
    return true;
}

static bool take_input_flag(options *opts, pending_flags *pending, int id, const char *value) {
    hf_read_options *read = &opts->scan.read;
    // clang-format off
    switch (id) {
    case FLAG_OPERAND: opts->inputs[opts->input_count++] = (hf_input){.name = value}; break;
    case FLAG_FILES_FROM:
        opts->inputs[opts->input_count++] = (hf_input){HF_INPUT_LIST, .name = value};
        break;
    case FLAG_INDEX: take_once("--index", &opts->scan.walk.index_path, value); break;
    case FLAG_TRUST_INDEX: opts->scan.walk.trusts_index = true; break;

    case FLAG_FALLBACK_ENCODING:
        read->fallback_encoding = known_encoding("--fallback-encoding", value);
        break;
    case FLAG_DECOMPRESS: pending->decompress = true; break;
    case FLAG_ARCHIVES: read->opens_archives = pending->decompress = true; break;
    case FLAG_BYTE_RANGE: take_range(read, value); break;
    case FLAG_RAW: pending->raw = true; break;
    case FLAG_CIRCULAR: read->circular = true; break;
    default: return false;
    }
    // clang-format on
    return true;
}

static bool take_print_flag(print_style *style, pending_flags *pending, int id, const char *value) {
    // clang-format off
    switch (id) {
    case FLAG_WINDOW:
        style->window = (size_t)number_within("--window", value, 0, WIDEST_WINDOW);
        style->only_matching = pending->window = true;
        break;
    case FLAG_DUMP:
        style->window = (size_t)number_within("--dump", value, 0, WIDEST_WINDOW);
        style->dumps = true;
        break;
    case FLAG_TALLY: take_tally(pending, REPORT_TALLY); break;
    case FLAG_UNMATCHED: take_tally(pending, REPORT_UNMATCHED); break;
    case FLAG_REPORT: take_tally(pending, REPORT_EACH_FILE); break;
    default: return false;
    }
    // clang-format on
    return true;
}

static bool take_action_flag(hf_select_options *select, pending_flags *pending, int id) {
    // clang-format off
    switch (id) {
    case FLAG_REPLACE_VALUES: select->replaces_with_values = true; break;
    case FLAG_IN_PLACE: pending->in_place = true; break;
    case FLAG_DRY_RUN: pending->dry_run = true; break;
    case FLAG_RECORDS: select->whole_records = true; break;
    case FLAG_PAIRED: select->whole_records = pending->paired = true; break;
    default: return false;
    }
    // clang-format on
    return true;
}

bool take_shared_flag(options *opts, pending_flags *pending, int id, const char *value) {
    return take_pattern_flag(&opts->patterns, pending, id, value) ||
           take_input_flag(opts, pending, id, value) ||
           take_action_flag(&opts->scan.select, pending, id) ||
           take_print_flag(&opts->print, pending, id, value);
}

void settle_sources(options *opts, hf_pattern_source_kind kind) {
    pattern_options *patterns = &opts->patterns;
    refuse_if(patterns->set_path && patterns->count, "--set", "-e, -f, --table or signatures");
    if (patterns->set_path)
        add_source(patterns, HF_FROM_SAVED_SET, patterns->set_path);
    if (patterns->count > 0)
        return;
    hf_input *first = opts->inputs, *end = first + opts->input_count;
    while (first < end && first->kind == HF_INPUT_LIST)
        first++;
    if (first == end)
        exit_with_usage(&FLAGS);
    add_source(patterns, kind, first->name);
    memmove(first, first + 1, (size_t)(end - first - 1) * sizeof *first);
    opts->input_count--;
}

void begin_options(options *opts, pending_flags *pending, size_t words) {
    *opts = (options){.patterns = {.sources = allocate(words, sizeof(hf_pattern_source)),
                                   .matching = HF_OPTIONS_INIT,
                                   .query = HF_QUERY_OPTIONS_INIT},
                      .inputs = allocate(words, sizeof(hf_input)),
                      .scan = HF_SCAN_OPTIONS_INIT,
                      .print.group_separator = "--"};
    opts->scan.walk.globs = allocate(words, sizeof(hf_glob));
    opts->patterns.query.required = allocate(words, sizeof(char *));
    opts->patterns.query.forbidden = allocate(words, sizeof(char *));
    *pending = (pending_flags){.before = -1, .after = -1, .context = -1};
}

void free_options(options *opts) {
    free(opts->patterns.sources);
    free((void *)opts->patterns.query.required);
    free((void *)opts->patterns.query.forbidden);
    free(opts->inputs);
    free((void *)opts->scan.walk.globs);
}
