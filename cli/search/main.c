/* hayfork: reads grep's flags one by one. The code in front/ does the rest. */
#include <inttypes.h>
#include <strings.h>
#include <unistd.h>

#include "common/help.h"
#include "common/message.h"
#include "common/values.h"
#include "front/run.h"
#include "io/threads.h"
#include "search/flag_table.h"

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

/* Each of the next four returns whether the flag is one of its own. */

static bool take_pattern_flag(pattern_options *patterns, int id, const char *value) {
    hf_options *matching = &patterns->matching;
    // clang-format off
    switch (id) {
    case 'e': add_source(patterns, HF_FROM_TEXT, value); break;
    case 'f': add_source(patterns, HF_FROM_LIST, value); break;
    case 'F': patterns->are_known_literal = true; break;
    case 'E': case 'G': case 'P':
        die("-%c: hayfork does not take regular expressions; use grep for those", id);

    case 'i': case 'y': take_case(patterns, true); break;
    case FLAG_NO_IGNORE_CASE: take_case(patterns, false); break;
    case 'w': matching->flags |= HF_WHOLE_WORDS; break;
    case 'x': matching->flags |= HF_WHOLE_LINES; break;
    case 'z': matching->flags |= HF_NUL_LINES; break;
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

    case 'v': scan->select.invert = true; break;
    case 'm': take_max_count(&scan->select, value); break;
    case 'A': pending->after = context_length(value); break;
    case 'B': pending->before = context_length(value); break;
    case 'C': pending->context = context_length(value); break;
    case FLAG_DIGITS: pending->context = strtoimax(value, NULL, 10); break;
    case FLAG_REPLACE: scan->select.replacement = (hf_bytes){value, strlen(value)}; break;
    case FLAG_PASSTHRU: pending->passthru = true; break;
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
    case FLAG_VIMGREP: pending->vimgrep = true; break;
    case FLAG_JSON: pending->json = true; break;
    case 'c': pending->count = REPORT_LINE_COUNT; break;
    case FLAG_COUNT_MATCHES: pending->count = REPORT_MATCH_COUNT; break;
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

static void take_flag(options *opts, pending_flags *pending, int id, const char *value) {
    if (take_shared_flag(opts, pending, id, value) ||
        take_pattern_flag(&opts->patterns, id, value) ||
        take_walk_flag(&opts->scan.walk, id, value) ||
        take_search_flag(&opts->scan, pending, id, value) ||
        take_print_flag(&opts->print, pending, id, value))
        return;
    if (id == FLAG_STATS)
        opts->stats = true;
    else if (id == 'u')
        complain("warning: --unix-byte-offsets (-u) is obsolete");
}

/* Scripts get none of this, as they may expect grep's silence. */
static void help_at_terminal(options *opts) {
    bool is_watched = isatty(STDERR_FILENO) && !opts->print.no_messages;
    opts->patterns.are_known_literal |= !is_watched || opts->print.report == REPORT_NOTHING;
    if (is_watched && !opts->has_operands && !opts->patterns.save_path && opts->input_count > 0 &&
        opts->inputs->kind == HF_INPUT_DESCRIPTOR && isatty(STDIN_FILENO))
        complain("reading standard input; name a file, or give -r to search this directory");
}

int main(int argc, char **argv) {
    options opts;
    pending_flags pending;
    begin_options(&opts, &pending, (size_t)argc);
    opts.scan.walk.folders = HF_FOLDERS_FAIL;
    flag_reader reader = {.table = &FLAGS, .next = argv + (argc > 0)};
    bool wants_version = false, wants_help = false;
    const char *value;
    for (int id; (id = next_flag(&reader, &value)) != FLAG_END;) {
        wants_version |= id == 'V';
        wants_help |= id == FLAG_HELP;
        take_flag(&opts, &pending, id, value);
    }
    if (wants_version)
        exit_with_version();
    if (wants_help)
        exit_with_help(&FLAGS);
    settle_sources(&opts, HF_FROM_TEXT);
    settle_options(&opts, &pending);
    help_at_terminal(&opts);
    return run_search(&opts, NULL);
}
