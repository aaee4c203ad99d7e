/* Applies ripgrep's defaults, and hands what hayfork has too to front/settle.c. */
#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/message.h"
#include "common/nearest.h"
#include "common/values.h"
#include "front/settle_actions.h"
#include "front/slips.h"
#include "hay/flag_table.h"
#include "hay/request.h"
#include "print/ripgrep/template.h"

static bool is_chosen(choice said, bool otherwise) {
    return said == UNSAID ? otherwise : said == YES;
}

static bool rewrites(const hay_request *request) {
    return request->pending.in_place || request->pending.dry_run;
}

static bool searches_lines(const hay_request *request) {
    const pending_flags *pending = &request->pending;
    return !pending->bytes && !pending->has_signatures && !pending->fasta &&
           !request->opts.patterns.query.wide && !request->opts.print.dumps;
}

/* ---- Files ---- */

static _Noreturn void die_of_type(const file_types *types, const char *name) {
    nearest_word nearest = {.typed = {name, strlen(name)}};
    for (size_t i = 0; i < types->count; i++) {
        const struct typed_glob *typed = &types->globs[i];
        if (strncmp(typed->glob, "*.", 2) == 0 && strcmp(typed->glob + 2, name) == 0)
            die("there is no type '%s'; did you mean '%s'?", name, typed->type);
        consider_word(&nearest, typed->type);
    }
    if (*nearest.word)
        die("there is no type '%s'; did you mean '%s'?", name, nearest.word);
    die("there is no type '%s'; --type-list shows them, and --type-add makes one", name);
}

/* As in ripgrep, the search goes on without it. */
static bool is_ignore_file_usable(const hay_request *request, const char *path) {
    if (request->no_ignore_files)
        return false;
    struct stat status;
    int error = access(path, R_OK) != 0 || stat(path, &status) != 0 ? errno
                : S_ISDIR(status.st_mode)                           ? EISDIR
                                                                    : 0;
    if (error && !request->no_ignore_messages && !request->opts.print.no_messages)
        complain("warning: %s: %s", path, strerror(error));
    return !error;
}

typedef struct {
    hf_glob *items;
    size_t count, capacity;
} glob_list;

static void append_glob(glob_list *list, hf_glob_kind kind, const char *text) {
    list->items = grow(list->items, &list->capacity, list->count + 1, sizeof *list->items);
    list->items[list->count++] = (hf_glob){kind, text};
}

static void append_type(glob_list *list, file_types *types, const hf_glob *named) {
    size_t count = list->count, next = 0;
    for (const char *glob; (glob = next_glob_of_type(types, named->text, &next));)
        append_glob(list, named->kind, glob);
    if (list->count == count)
        die_of_type(types, named->text);
}

static void settle_globs(hay_request *request) {
    hf_walk_options *walk = &request->opts.scan.walk;
    const hf_glob *end = walk->globs + walk->glob_count;
    glob_list list = {0};
    for (const hf_glob *glob = walk->globs; glob < end; glob++)
        if (glob->kind == HF_GLOB_PATH)
            append_glob(&list, request->globs_ignore_case ? HF_GLOB_PATH_ANY_CASE : HF_GLOB_PATH,
                        glob->text);
    for (const hf_glob *glob = walk->globs; glob < end; glob++)
        if (glob->kind == HF_GLOB_TYPE || glob->kind == HF_GLOB_TYPE_NOT)
            append_type(&list, &request->types, glob);
        else if (glob->kind == HF_GLOB_PATH_ANY_CASE ||
                 (glob->kind == HF_GLOB_IGNORE_FILE && is_ignore_file_usable(request, glob->text)))
            append_glob(&list, glob->kind, glob->text);
    free((void *)walk->globs);
    walk->globs = list.items;
    walk->glob_count = list.count;
    if (request->no_vcs)
        walk->filters &= ~(HF_FILTER_GITIGNORE | HF_FILTER_GIT_EXCLUDE | HF_FILTER_GIT_GLOBAL);
}

static bool has_piped_input(void) {
    struct stat status;
    return fstat(STDIN_FILENO, &status) == 0 &&
           (S_ISREG(status.st_mode) || S_ISFIFO(status.st_mode) || S_ISSOCK(status.st_mode));
}

/* Returns whether standard input is the only input. */
static bool choose_default_input(hay_request *request) {
    options *opts = &request->opts;
    bool is_used_up = has_piped_patterns(&opts->patterns), is_named = false;
    for (const hf_input *input = opts->inputs; input < opts->inputs + opts->input_count; input++)
        is_named |= input->kind == HF_INPUT_PATH && strcmp(input->name, "-") == 0;
    if (is_used_up && is_named)
        die("standard input gives the patterns, so it cannot be searched too");
    bool is_piped =
        opts->input_count == 0 && !is_used_up && request->mode != MODE_FILES && has_piped_input();
    opts->scan.walk.folders =
        is_piped || request->pending.paired ? HF_FOLDERS_FAIL : HF_FOLDERS_RECURSE;
    request->pending.label = "<stdin>";
    return is_piped || (is_named && opts->input_count == 1);
}

/* ---- Output ---- */

static void settle_mode(hay_request *request) {
    static const report_kind reports[MODE_TYPES] = {[MODE_COUNT] = REPORT_LINE_COUNT,
                                                    [MODE_COUNT_MATCHES] = REPORT_MATCH_COUNT,
                                                    [MODE_FILES_WITH] = REPORT_FILES_WITH,
                                                    [MODE_FILES_WITHOUT] = REPORT_FILES_WITHOUT};
    pending_flags *pending = &request->pending;
    if (request->mode == MODE_COUNT && request->only_matching)
        request->mode = MODE_COUNT_MATCHES;
    pending->count = reports[request->mode];
    pending->json = request->mode == MODE_JSON;
    request->style.lists_files = request->mode == MODE_FILES;
    request->style.has_stats =
        (request->style.has_stats || pending->json) && request->mode != MODE_FILES;

    /* No lines of context are as good as none asked for. Context may also be a default flag, which
     * must not stand in the way where there are no lines to show. */
    pending->before = pending->before < 0 ? pending->context : pending->before;
    pending->after = pending->after < 0 ? pending->context : pending->after;
    pending->context = -1;
    if ((pending->before <= 0 && pending->after <= 0) || !searches_lines(request) ||
        rewrites(request))
        pending->before = pending->after = -1;
}

static void settle_fields(hay_request *request, bool reads_only_stdin) {
    print_style *common = &request->opts.print;
    bool is_watched = isatty(STDOUT_FILENO), can_number = !request->opts.scan.read.has_range;
    bool is_for_lines = searches_lines(request) && !rewrites(request);
    common->columns = is_chosen(request->columns, request->vimgrep) && is_for_lines;
    common->line_numbers =
        is_for_lines &&
        is_chosen(request->line_numbers, request->columns == YES || request->vimgrep ||
                                             request->mode == MODE_JSON ||
                                             (is_watched && !reads_only_stdin && can_number));
    request->style.has_headings = !request->vimgrep && is_chosen(request->headings, is_watched);
    if (request->vimgrep && common->names == NAMES_AUTO)
        common->names = NAMES_ALWAYS;
}

static void settle_replacement(hay_request *request) {
    output plain = gathered_output();
    template_uses uses = fill_template(&plain, request->replacement, (hf_bytes){"", 0});
    output_byte(&plain, '\0');
    request->plain_replacement = (char *)plain.data;
    request->opts.scan.select.replacement = (hf_bytes){plain.data, plain.size - 1};
    request->style.template = uses.has_match ? request->replacement : NULL;
    if (rewrites(request) && (uses.has_match || uses.has_group))
        die("-r: files are rewritten with plain text, which has no $0 or $NAME; write $$ for a $");
    if (uses.has_group)
        complain(
            "warning: -r: literal patterns have no groups, so $NAME is empty; write $$ for a $");
}

/* hayfork's printer takes these as its own flags, and refuses what does not go with them. */
static void pass_to_hayforks_printer(hay_request *request) {
    request->opts.print.only_matching |= request->only_matching && request->mode == MODE_LINES;
    request->opts.print.omits_zero_counts = !request->style.includes_zero;
    request->opts.stats = request->style.has_stats && request->mode != MODE_JSON;
    request->pending.vimgrep = request->vimgrep;
    request->pending.passthru = request->passthru;
    request->pending.quiet = request->style.is_quiet;
}

static void finish_for_ripgreps_printer(hay_request *request) {
    options *opts = &request->opts;
    refuse_if(request->passthru && opts->patterns.query.judges_files, "--passthru", "--whole-file");
    opts->scan.select.passes_all = request->passthru;
    opts->print.only_matching = request->only_matching;
    opts->print.line_numbers &= request->line_numbers != NO;
    if (request->vimgrep && request->mode != MODE_JSON)
        opts->print.format = FORMAT_VIMGREP;
    if (!request->style.is_quiet)
        note_output_file(&opts->scan.walk);
}

/* ---- Patterns and reading ---- */

static void settle_patterns(hay_request *request) {
    pattern_options *patterns = &request->opts.patterns;
    if (request->mode != MODE_FILES)
        settle_sources(&request->opts, HF_FROM_ONE_TEXT);
    else
        patterns->count = 0;
    const char *expression = request->wants_expressions ? find_regular_expression(patterns) : NULL;
    if (expression)
        die("--no-fixed-strings: patterns are always literal, so '%s' cannot be a regular "
            "expression",
            expression);
    patterns->query.has_strict_lines = !request->style.has_crlf;
}

/* These differ from hayfork's, so they are set after those. */
static void settle_reading(hay_request *request) {
    options *opts = &request->opts;
    hf_read_options *read = &opts->scan.read;
    opts->scan.walk.devices = HF_DEVICES_IF_NAMED;
    opts->scan.walk.skips_output = true;
    opts->print.line_buffered = is_chosen(request->line_buffered, opts->print.line_buffered);
    if (opts->patterns.query.unit != HF_UNIT_LINES)
        return;
    /* In a mapping, a short key must not take the start of a long one. */
    if (!opts->patterns.query.overrides_saved_rule && !opts->patterns.query.key_column)
        opts->patterns.matching.rule = HF_RULE_FIRST;
    read->as_is |= request->no_encoding;
    read->drops_utf8_bom = !read->as_is && !read->has_range;
    read->sniffs_as_ripgrep = true;
    read->skips_found_binary = request->binary == BINARY_SKIPPED;
    if (request->binary == BINARY_AS_TEXT)
        read->binary = HF_BINARY_AS_TEXT;
    if (!request->pending.decompress)
        read->decompress = HF_DECOMPRESS_NONE;
}

void settle_request(hay_request *request) {
    request->prints_as_ripgrep =
        request->mode == MODE_FILES ||
        (searches_lines(request) && !rewrites(request) && !request->pending.window &&
         request->pending.tally == REPORT_LINES);
    refuse_if(request->mode == MODE_FILES && (rewrites(request) || request->pending.tally),
              "--files", "--in-place, --dry-run or tallies");
    settle_patterns(request);
    settle_globs(request);
    settle_mode(request);
    settle_fields(request, choose_default_input(request));
    if (request->replacement)
        settle_replacement(request);
    if (!request->prints_as_ripgrep)
        pass_to_hayforks_printer(request);
    settle_options(&request->opts, &request->pending);
    settle_reading(request);
    if (request->prints_as_ripgrep)
        finish_for_ripgreps_printer(request);
}
