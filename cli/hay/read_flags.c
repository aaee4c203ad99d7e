#include "common/message.h"
#include "common/values.h"
#include "hay/flag_table.h"
#include "hay/request.h"
#include "hay/words.h"
#include "io/threads.h"

/* One flag as it was given. */
typedef struct {
    int id;
    const char *value;
    bool is_on; /* it was not given in its opposite form */
} given_flag;

static void set_bits(uint32_t *bits, uint32_t wanted, bool is_on) {
    *bits = is_on ? *bits | wanted : *bits & ~wanted;
}

static intmax_t count_for(const char *what, const char *value) {
    return (intmax_t)number_within(what, value, 0, INTMAX_MAX);
}

static void die_if_wrong(const char *what, const char *value, const char *problem) {
    if (problem)
        die("%s '%s': %s", what, value, problem);
}

static unsigned index_among(const char *what, const char *value, const char *const *words,
                            const char *described) {
    for (unsigned i = 0; words[i]; i++)
        if (strcmp(words[i], value) == 0)
            return i;
    die("%s takes %s, not '%s'", what, described, value);
}

/* ---- Patterns. Each function named take_..._flag returns whether the flag is its own. ---- */

static void take_case_mode(pattern_options *patterns, int letter) {
    take_case(patterns, letter == 'i');
    patterns->query.has_smart_case = letter == 'S';
    patterns->query.overrides_saved_case = letter != 'S';
}

static void take_edges(hf_options *matching, uint32_t edges) {
    matching->flags = (matching->flags & ~(HF_WHOLE_WORDS | HF_WHOLE_LINES)) | edges;
}

static bool take_pattern_flag(hay_request *request, given_flag given) {
    pattern_options *patterns = &request->opts.patterns;
    hf_select_options *select = &request->opts.scan.select;
    // clang-format off
    switch (given.id) {
    case 'e': add_source(patterns, HF_FROM_ONE_TEXT, given.value); break;
    case 'f': add_source(patterns, HF_FROM_LIST, given.value); break;
    case 'F': request->wants_expressions = !(patterns->are_known_literal = given.is_on); break;
    case 'i': case 's': case 'S': take_case_mode(patterns, given.id); break;
    case 'w': take_edges(&patterns->matching, HF_WHOLE_WORDS); break;
    case 'x': take_edges(&patterns->matching, HF_WHOLE_LINES); break;
    case 'U': patterns->query.spans_lines = given.is_on; break;
    case FLAG_LONGEST:
        patterns->matching.rule = HF_RULE_LONGEST;
        patterns->query.overrides_saved_rule = true;
        break;
    case FLAG_NO_UNICODE: set_bits(&patterns->matching.flags, HF_ASCII, given.is_on); break;
    case 'v': select->invert = given.is_on; break;
    case 'm':
        select->has_max_count = true;
        select->max_count = (uint64_t)count_for("-m", given.value);
        break;
    case FLAG_STOP_ON_NONMATCH: die("--stop-on-nonmatch is not supported");
    default: return false;
    }
    // clang-format on
    return true;
}

/* ---- Files ---- */

static void take_order(hf_walk_options *walk, const char *value, bool reverses) {
    static const char *const orders[] = {"none", "path", "modified", "accessed", "created", NULL};
    unsigned index = index_among(reverses ? "--sortr" : "--sort", value, orders,
                                 "path, modified, accessed, created or none");
    walk->order = (hf_file_order)hf_excess(index, 1);
    walk->reverses_order = reverses && index > 0;
}

static void take_max_file_size(hf_walk_options *walk, const char *value) {
    const char *unit = value + strspn(value, "0");
    bool is_zero = unit > value && (!*unit || (strchr("KMG", *unit) && !unit[1]));
    walk->has_max_file_size = true;
    walk->max_file_size = is_zero ? 0 : size_in_bytes("--max-filesize", value);
}

/* A type stands in the list under its name, until all types are known. */
static bool take_file_flag(hay_request *request, given_flag given) {
    hf_walk_options *walk = &request->opts.scan.walk;
    // clang-format off
    switch (given.id) {
    case 'g': add_glob(walk, HF_GLOB_PATH, given.value); break;
    case FLAG_IGLOB: add_glob(walk, HF_GLOB_PATH_ANY_CASE, given.value); break;
    case FLAG_GLOB_CASE_INSENSITIVE: request->globs_ignore_case = given.is_on; break;
    case 't': add_glob(walk, HF_GLOB_TYPE, given.value); break;
    case 'T': add_glob(walk, HF_GLOB_TYPE_NOT, given.value); break;
    case FLAG_TYPE_ADD:
        die_if_wrong("--type-add", given.value, add_to_type(&request->types, given.value));
        break;
    case FLAG_TYPE_CLEAR: clear_type(&request->types, given.value); break;
    case 'L': walk->follows_links = given.is_on; break;
    case 'd':
        walk->has_max_depth = true;
        walk->max_depth = (uint64_t)count_for("-d", given.value);
        break;
    case FLAG_MAX_FILESIZE: take_max_file_size(walk, given.value); break;
    case FLAG_NO_INDEX: walk->finds_indexes = false; break;
    case FLAG_ONE_FILE_SYSTEM: walk->stays_on_device = given.is_on; break;
    case FLAG_SORT: take_order(walk, given.value, false); break;
    case FLAG_SORTR: take_order(walk, given.value, true); break;
    case FLAG_SORT_FILES: take_order(walk, "path", false); break;
    default: return false;
    }
    // clang-format on
    return true;
}

static void take_no_ignore(hay_request *request, bool is_on) {
    set_bits(&request->opts.scan.walk.filters,
             HF_FILTER_DOT_IGNORE | HF_FILTER_GIT_EXCLUDE | HF_FILTER_GIT_GLOBAL |
                 HF_FILTER_PARENTS,
             !is_on);
    request->no_vcs = is_on;
}

static void take_unrestricted(hay_request *request) {
    if (++request->unrestricted == 1)
        take_no_ignore(request, true);
    else if (request->unrestricted == 2)
        request->opts.scan.walk.filters &= ~HF_FILTER_HIDDEN;
    else if (request->unrestricted == 3)
        request->binary = BINARY_SEARCHED;
    else
        die("-u can be given at most three times");
}

static bool take_ignoring_flag(hay_request *request, given_flag given) {
    uint32_t *filters = &request->opts.scan.walk.filters;
    bool is_on = given.is_on;
    // clang-format off
    switch (given.id) {
    case '.': set_bits(filters, HF_FILTER_HIDDEN, !is_on); break;
    case 'u': take_unrestricted(request); break;
    case FLAG_NO_IGNORE: take_no_ignore(request, is_on); break;
    case FLAG_NO_IGNORE_DOT: set_bits(filters, HF_FILTER_DOT_IGNORE, !is_on); break;
    case FLAG_NO_IGNORE_VCS: request->no_vcs = is_on; break;
    case FLAG_NO_IGNORE_EXCLUDE: set_bits(filters, HF_FILTER_GIT_EXCLUDE, !is_on); break;
    case FLAG_NO_IGNORE_GLOBAL: set_bits(filters, HF_FILTER_GIT_GLOBAL, !is_on); break;
    case FLAG_NO_IGNORE_PARENT: set_bits(filters, HF_FILTER_PARENTS, !is_on); break;
    case FLAG_NO_REQUIRE_GIT: set_bits(filters, HF_FILTER_WITHOUT_GIT, is_on); break;
    case FLAG_IGNORE_FILE_CASE_INSENSITIVE: set_bits(filters, HF_FILTER_ANY_CASE, is_on); break;
    case FLAG_IGNORE_FILE:
        add_glob(&request->opts.scan.walk, HF_GLOB_IGNORE_FILE, given.value);
        break;
    case FLAG_NO_IGNORE_FILES: request->no_ignore_files = is_on; break;
    case FLAG_NO_IGNORE_MESSAGES: request->no_ignore_messages = is_on; break;
    default: return false;
    }
    // clang-format on
    return true;
}

/* ---- Reading ---- */

static void take_encoding(hay_request *request, const char *name) {
    request->no_encoding = name && strcmp(name, "none") == 0;
    bool is_named = name && !request->no_encoding && strcmp(name, "auto") != 0;
    request->opts.scan.read.encoding = is_named ? known_encoding("-E", name) : NULL;
}

static void take_line_end(hay_request *request, bool is_crlf, bool is_nul) {
    request->style.has_crlf = is_crlf;
    if (is_crlf || is_nul)
        set_bits(&request->opts.patterns.matching.flags, HF_NUL_LINES, is_nul);
}

static bool take_input_flag(hay_request *request, given_flag given) {
    // clang-format off
    switch (given.id) {
    case 'a': request->binary = given.is_on ? BINARY_AS_TEXT : BINARY_SKIPPED; break;
    case FLAG_BINARY: request->binary = given.is_on ? BINARY_SEARCHED : BINARY_SKIPPED; break;
    case 'z': request->pending.decompress = given.is_on; break;
    case 'E': take_encoding(request, given.value); break;
    case FLAG_CRLF: take_line_end(request, given.is_on, false); break;
    case FLAG_NULL_DATA: take_line_end(request, false, true); break;
    case FLAG_PRE:
        if (given.is_on && *given.value)
            die("--pre is not supported; -z and --archives open compressed files and archives");
        break;
    case 'j':
        request->opts.scan.threads =
            (unsigned)hf_min((size_t)count_for("-j", given.value), HF_MOST_THREADS);
        break;
    default: return false;
    }
    // clang-format on
    return true;
}

/* ---- Printing ---- */

static void take_mode(hay_request *request, output_mode mode) {
    if (request->mode < MODE_FILES || mode >= MODE_FILES)
        request->mode = mode;
}

static void take_context(hay_request *request, intmax_t *length, const char *value) {
    *length = count_for("a flag for context", value);
    request->passthru = false;
}

static void take_passthru(hay_request *request) {
    request->passthru = true;
    request->pending.before = request->pending.after = request->pending.context = -1;
}

static bool take_output_flag(hay_request *request, given_flag given) {
    // clang-format off
    switch (given.id) {
    case FLAG_JSON:
        if (given.is_on || request->mode == MODE_JSON)
            take_mode(request, given.is_on ? MODE_JSON : MODE_LINES);
        break;
    case 'c': take_mode(request, MODE_COUNT); break;
    case FLAG_COUNT_MATCHES: take_mode(request, MODE_COUNT_MATCHES); break;
    case 'l': take_mode(request, MODE_FILES_WITH); break;
    case FLAG_FILES_WITHOUT_MATCH: take_mode(request, MODE_FILES_WITHOUT); break;
    case FLAG_FILES: take_mode(request, MODE_FILES); break;
    case FLAG_TYPE_LIST: take_mode(request, MODE_TYPES); break;
    case 'o': request->only_matching = true; break;
    case FLAG_VIMGREP: request->vimgrep = true; break;
    case 'r': request->replacement = given.value; break;
    case 'q': request->style.is_quiet = true; break;
    case FLAG_INCLUDE_ZERO: request->style.includes_zero = given.is_on; break;
    case FLAG_STATS: request->style.has_stats = given.is_on; break;
    case FLAG_NO_MESSAGES: request->opts.print.no_messages = given.is_on; break;
    case FLAG_LINE_BUFFERED: request->line_buffered = given.is_on ? YES : UNSAID; break;
    case FLAG_BLOCK_BUFFERED: request->line_buffered = given.is_on ? NO : UNSAID; break;

    case 'A': take_context(request, &request->pending.after, given.value); break;
    case 'B': take_context(request, &request->pending.before, given.value); break;
    case 'C': take_context(request, &request->pending.context, given.value); break;
    case FLAG_PASSTHRU: take_passthru(request); break;
    default: return false;
    }
    // clang-format on
    return true;
}

static void take_color(pending_flags *pending, const char *when) {
    static const char *const words[] = {"never", "always", "auto", "ansi", NULL};
    unsigned index = index_among("--color", when, words, "auto, always or never");
    pending->color = index > COLOR_AUTO ? COLOR_ALWAYS : index;
}

static hf_bytes separator_from(const char *value) {
    return value ? unescape((char *)value) : (hf_bytes){0};
}

static void take_path_separator(ripgrep_style *style, const char *value) {
    hf_bytes separator = separator_from(value);
    if (separator.size > 1 || (separator.size == 1 && !*value))
        die("--path-separator takes one byte, which is not NUL");
    style->path_separator = *value;
}

static bool take_look_flag(hay_request *request, given_flag given) {
    ripgrep_style *style = &request->style;
    print_style *common = &request->opts.print;
    const char *value = given.value;
    // clang-format off
    switch (given.id) {
    case 'p':
        request->pending.color = COLOR_ALWAYS;
        request->headings = request->line_numbers = YES;
        break;
    case FLAG_COLOR: take_color(&request->pending, value); break;
    case FLAG_COLORS: die_if_wrong("--colors", value, change_look(style->looks, value)); break;
    case FLAG_HYPERLINK_FORMAT:
        die_if_wrong("--hyperlink-format", value, read_link_format(value, &style->links));
        break;
    case FLAG_HEADING: request->headings = given.is_on ? YES : NO; break;
    case 'n': request->line_numbers = YES; break;
    case 'N': request->line_numbers = NO; break;
    case FLAG_COLUMN: request->columns = given.is_on ? YES : NO; break;
    case 'b': common->byte_offsets = given.is_on; break;
    case 'H': common->names = NAMES_ALWAYS; break;
    case 'I': common->names = NAMES_NEVER; break;
    case '0': common->nul_after_name = true; break;
    case 'M': style->max_columns = (uint64_t)count_for("-M", value); break;
    case FLAG_MAX_COLUMNS_PREVIEW: style->previews = given.is_on; break;
    case FLAG_TRIM: style->trims = given.is_on; break;
    case FLAG_PATH_SEPARATOR: take_path_separator(style, value); break;
    case FLAG_FIELD_MATCH_SEPARATOR: style->match_separator = separator_from(value); break;
    case FLAG_FIELD_CONTEXT_SEPARATOR: style->context_separator = separator_from(value); break;
    case FLAG_CONTEXT_SEPARATOR: style->group_separator = separator_from(value); break;
    default: return false;
    }
    // clang-format on
    return true;
}

void read_flags(hay_request *request, char **words) {
    static bool (*const takers[])(hay_request *, given_flag) = {take_pattern_flag,  take_file_flag,
                                                                take_ignoring_flag, take_input_flag,
                                                                take_output_flag,   take_look_flag};
    flag_reader reader = {.table = &FLAGS, .next = words};
    for (given_flag given; (given.id = next_flag(&reader, &given.value)) != FLAG_END;) {
        given.is_on = !reader.is_opposite;
        bool is_taken = take_shared_flag(&request->opts, &request->pending, given.id, given.value);
        for (size_t i = 0; i < HF_COUNT_OF(takers) && !is_taken; i++)
            is_taken = takers[i](request, given);
    }
}

void begin_request(hay_request *request, size_t words) {
    *request = (hay_request){.style = {.match_separator = {":", 1},
                                       .context_separator = {"-", 1},
                                       .group_separator = {"--", 2}}};
    set_usual_looks(request->style.looks);
    begin_options(&request->opts, &request->pending, words);
    request->opts.scan.walk.filters = HF_FILTER_USUAL;
    request->opts.scan.walk.finds_indexes = true;
    request->pending.color = COLOR_AUTO;
}
