/* Reads the flags one by one. settle.c then weighs them against each other. */
#include "search/options.h"

#include <inttypes.h>
#include <strings.h>

#include "common/help.h"
#include "common/message.h"
#include "common/values.h"
#include "io/encoding.h"
#include "io/threads.h"
#include "search/flag_table.h"
#include "search/settle.h"

enum { WIDEST_WINDOW = 1 << 20 };

static intmax_t context_length(const char *text) {
    intmax_t length;
    if (!read_number(text, &length) || length < 0)
        die("%s: invalid context length argument", text);
    return length;
}

static void take_max_count(hf_select_options *select, const char *text) {
    intmax_t count;
    if (!read_number(text, &count))
        die("invalid max count: %s", text);
    select->has_max_count = count >= 0;
    select->max_count = (uint64_t)count;
}

static void read_color(pending_flags *pending, const char *when) {
    static const char *const words[][3] = {
        {"never", "no", "none"}, {"always", "yes", "force"}, {"auto", "tty", "if-tty"}};
    for (unsigned choice = 0; choice < HF_COUNT_OF(words); choice++)
        for (size_t i = 0; i < HF_COUNT_OF(words[0]); i++)
            if (strcasecmp(when ? when : "auto", words[choice][i]) == 0) {
                pending->color = choice;
                return;
            }
    die("--color takes auto, always or never, not '%s'", when);
}

static void take_once(const char *name, const char **slot, const char *value) {
    if (*slot)
        die("%s can be given only once", name);
    *slot = value;
}

static void add_source(pattern_options *patterns, hf_pattern_source_kind kind, const char *text) {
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
    refuse_if(patterns->query.overrides_saved_rule && patterns->matching.rule != rule, "--first",
              "--overlap");
    patterns->matching.rule = rule;
    patterns->query.overrides_saved_rule = true;
}

static void take_case(pattern_options *patterns, bool ignores) {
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

static const char *known_encoding(const char *what, const char *name) {
    hf_encoding *encoding;
    hf_fault fault = {0};
    if (!hf_encoding_new(name, &encoding, &fault))
        die("%s: %s%s", what, fault.notice.message,
            fault.notice.status == HF_ERROR_ARGUMENT ? "; 'iconv --list' names most of them" : "");
    hf_encoding_free(encoding);
    return name;
}

static void add_glob(hf_walk_options *walk, hf_glob_kind kind, const char *text) {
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

/* Each of the next five returns whether the flag is one of its own. */

static bool take_pattern_flag(pattern_options *patterns, pending_flags *pending, int id,
                              const char *value) {
    static const char *const alphabets[] = {NULL, "dna", "protein"};
    hf_options *matching = &patterns->matching;
    hf_query_options *query = &patterns->query;
    // clang-format off
    switch (id) {
    case 'e': add_source(patterns, HF_FROM_TEXT, value); break;
    case 'f': add_source(patterns, HF_FROM_LIST, value); break;
    case FLAG_TABLE: add_source(patterns, HF_FROM_TABLE, value); break;
    case FLAG_KEY: take_once("--key", &query->key_column, value); break;
    case FLAG_VALUE: take_once("--value", &query->value_column, value); break;
    case FLAG_HEX: add_signatures(patterns, pending, HF_FROM_HEX, value); break;
    case FLAG_HEX_FILE: add_signatures(patterns, pending, HF_FROM_HEX_FILE, value); break;
    case FLAG_PATTERN_BYTES: add_signatures(patterns, pending, HF_FROM_WHOLE_FILE, value); break;
    case FLAG_SET: take_once("--set", &patterns->set_path, value); break;
    case FLAG_SAVE_SET: take_once("--save-set", &patterns->save_path, value); break;
    case 'E': case 'G': case 'P':
        die("-%c: hayfork does not take regular expressions; use grep for those", id);
    case FLAG_SKIP_BLANK: query->skips_blank = true; break;

    case FLAG_TRIM_PATTERNS: query->trims = true; break;
    case 'i': case 'y': take_case(patterns, true); break;
    case FLAG_NO_IGNORE_CASE: take_case(patterns, false); break;
    case 'w': matching->flags |= HF_WHOLE_WORDS; break;
    case FLAG_TOKEN: matching->flags |= HF_WHOLE_TOKENS; break;
    case 'x': matching->flags |= HF_WHOLE_LINES; break;
    case 'z': matching->flags |= HF_NUL_LINES; break;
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

static bool take_walk_flag(hf_walk_options *walk, int id, const char *value) {
    static const char *const folders[] = {"read", "skip", "recurse"};
    static const hf_folder_policy policies[] = {HF_FOLDERS_FAIL, HF_FOLDERS_SKIP,
                                                HF_FOLDERS_RECURSE};
    static const char *const devices[] = {[HF_DEVICES_READ] = "read", [HF_DEVICES_SKIP] = "skip"};
    // clang-format off
    switch (id) {
    case 'R': walk->follows_links = true; walk->folders = HF_FOLDERS_RECURSE; break;
    case 'r': walk->folders = HF_FOLDERS_RECURSE; break;
    case 'd': walk->folders = policies[choose("-d", value, folders)]; break;
    case 'D': walk->devices = choose("-D", value, devices); break;
    case FLAG_INCLUDE: add_glob(walk, HF_GLOB_INCLUDE, value); break;
    case FLAG_EXCLUDE: add_glob(walk, HF_GLOB_EXCLUDE, value); break;
    case FLAG_EXCLUDE_FROM: add_glob(walk, HF_GLOB_EXCLUDE_FROM, value); break;
    case FLAG_EXCLUDE_DIR: add_glob(walk, HF_GLOB_EXCLUDE_FOLDER, value); break;
    case FLAG_GITIGNORE: walk->heeds_gitignore = true; break;
    case FLAG_INDEX: take_once("--index", &walk->index_path, value); break;
    case FLAG_TRUST_INDEX: walk->trusts_index = true; break;
    default: return false;
    }
    // clang-format on
    return true;
}

static bool take_search_flag(hf_scan_options *scan, pending_flags *pending, int id,
                             const char *value) {
    static const char *const binaries[] = {"binary", "text", "without-match"};
    hf_read_options *read = &scan->read;
    // clang-format off
    switch (id) {
    case 'a': read->binary = HF_BINARY_AS_TEXT; break;
    case 'I': read->binary = HF_BINARY_SKIP; break;
    case FLAG_BINARY_FILES: read->binary = choose("--binary-files", value, binaries); break;
    case FLAG_ENCODING: read->encoding = known_encoding("--encoding", value); break;
    case FLAG_FALLBACK_ENCODING:
        read->fallback_encoding = known_encoding("--fallback-encoding", value);
        break;
    case FLAG_DECOMPRESS: pending->decompress = true; break;
    case FLAG_ARCHIVES: read->opens_archives = pending->decompress = true; break;
    case FLAG_BYTE_RANGE: take_range(read, value); break;
    case FLAG_RAW: pending->raw = true; break;
    case FLAG_CIRCULAR: read->circular = true; break;

    case 'v': scan->select.invert = true; break;
    case 'm': take_max_count(&scan->select, value); break;
    case 'A': pending->after = context_length(value); break;
    case 'B': pending->before = context_length(value); break;
    case 'C': pending->context = context_length(value); break;
    case FLAG_DIGITS: pending->context = strtoimax(value, NULL, 10); break;
    case 'j': scan->threads = (unsigned)number_within("-j", value, 0, HF_MOST_THREADS); break;
    default: return false;
    }
    // clang-format on
    return true;
}

static bool take_print_flag(print_style *style, pending_flags *pending, int id, const char *value) {
    // clang-format off
    switch (id) {
    case 'o': style->only_matching = true; break;
    case FLAG_WINDOW:
        style->window = (size_t)number_within("--window", value, 0, WIDEST_WINDOW);
        style->only_matching = pending->window = true;
        break;
    case FLAG_DUMP:
        style->window = (size_t)number_within("--dump", value, 0, WIDEST_WINDOW);
        style->dumps = true;
        break;
    case FLAG_VIMGREP: pending->vimgrep = true; break;
    case FLAG_JSON: pending->json = true; break;
    case 'c': pending->count = REPORT_LINE_COUNT; break;
    case FLAG_COUNT_MATCHES: pending->count = REPORT_MATCH_COUNT; break;
    case FLAG_TALLY: take_tally(pending, REPORT_TALLY); break;
    case FLAG_UNMATCHED: take_tally(pending, REPORT_UNMATCHED); break;
    case FLAG_REPORT: take_tally(pending, REPORT_EACH_FILE); break;
    case 'l': pending->list = REPORT_FILES_WITH; break;
    case 'L': pending->list = REPORT_FILES_WITHOUT; break;
    case 'q': pending->quiet = true; break;
    case 's': style->no_messages = true; break;
    case FLAG_COLOR: read_color(pending, value); break;
    case FLAG_LINE_BUFFERED: style->line_buffered = true; break;

    case 'n': style->line_numbers = true; break;
    case FLAG_COLUMN: style->columns = style->line_numbers = true; break;
    case 'b': style->byte_offsets = true; break;
    case 'H': style->names = NAMES_ALWAYS; break;
    case 'h': style->names = NAMES_NEVER; break;
    case FLAG_LABEL: pending->label = value; break;
    case 'T': style->initial_tab = true; break;
    case 'Z': style->nul_after_name = true; break;
    case FLAG_GROUP_SEPARATOR: style->group_separator = value; break;
    case FLAG_NO_GROUP_SEPARATOR: style->group_separator = NULL; break;
    default: return false;
    }
    // clang-format on
    return true;
}

static bool take_action_flag(hf_select_options *select, pending_flags *pending, int id,
                             const char *value) {
    // clang-format off
    switch (id) {
    case FLAG_REPLACE: select->replacement = (hf_bytes){value, strlen(value)}; break;
    case FLAG_REPLACE_VALUES: select->replaces_with_values = true; break;
    case FLAG_PASSTHRU: pending->passthru = true; break;
    case FLAG_IN_PLACE: pending->in_place = true; break;
    case FLAG_DRY_RUN: pending->dry_run = true; break;
    case FLAG_RECORDS: select->whole_records = true; break;
    case FLAG_PAIRED: select->whole_records = pending->paired = true; break;
    default: return false;
    }
    // clang-format on
    return true;
}

static void take_flag(options *opts, pending_flags *pending, int id, const char *value) {
    if (take_pattern_flag(&opts->patterns, pending, id, value) ||
        take_walk_flag(&opts->scan.walk, id, value) ||
        take_search_flag(&opts->scan, pending, id, value) ||
        take_action_flag(&opts->scan.select, pending, id, value) ||
        take_print_flag(&opts->print, pending, id, value))
        return;
    if (id == FLAG_OPERAND)
        opts->inputs[opts->input_count++] = (hf_input){.name = value};
    else if (id == FLAG_FILES_FROM)
        opts->inputs[opts->input_count++] = (hf_input){HF_INPUT_LIST, .name = value};
    else if (id == FLAG_STATS)
        opts->stats = true;
    else if (id == 'u')
        complain("warning: --unix-byte-offsets (-u) is obsolete");
}

/* Without -e, -f or the like, the first operand is the pattern. */
static void settle_sources(options *opts) {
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
    add_source(patterns, HF_FROM_TEXT, first->name);
    memmove(first, first + 1, (size_t)(end - first - 1) * sizeof *first);
    opts->input_count--;
}

void read_options(options *opts, char **argv) {
    size_t words = 0;
    while (argv[words])
        words++;
    *opts = (options){.patterns = {.sources = allocate(words, sizeof(hf_pattern_source)),
                                   .matching = HF_OPTIONS_INIT,
                                   .query = HF_QUERY_OPTIONS_INIT},
                      .inputs = allocate(words, sizeof(hf_input)),
                      .scan = HF_SCAN_OPTIONS_INIT,
                      .print.group_separator = "--"};
    opts->scan.walk.folders = HF_FOLDERS_FAIL;
    opts->scan.walk.globs = allocate(words, sizeof(hf_glob));
    opts->patterns.query.required = allocate(words, sizeof(char *));
    opts->patterns.query.forbidden = allocate(words, sizeof(char *));
    pending_flags pending = {.before = -1, .after = -1, .context = -1};
    flag_reader reader = {.table = &FLAGS, .next = argv + (words > 0)};
    bool wants_version = false, wants_help = false;
    const char *value;
    for (int id; (id = next_flag(&reader, &value)) != FLAG_END;) {
        wants_version |= id == 'V';
        wants_help |= id == FLAG_HELP;
        take_flag(opts, &pending, id, value);
    }
    if (wants_version)
        exit_with_version();
    if (wants_help)
        exit_with_help(&FLAGS);
    settle_sources(opts);
    settle_options(opts, &pending);
}

void free_options(options *opts) {
    free(opts->patterns.sources);
    free((void *)opts->patterns.query.required);
    free((void *)opts->patterns.query.forbidden);
    free(opts->inputs);
    free((void *)opts->scan.walk.globs);
}
