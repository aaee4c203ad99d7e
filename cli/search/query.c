#include "search/query.h"

#include "common/message.h"
#include "common/utf8.h"
#include "common/values.h"
#include "read/encoding_hints.h"
#include "search/named_query.h"
#include "search/spellings.h"
#include "search/tally.h"

/* The command line's options, over those that a saved set has. */
static void apply_options(hf_options *settings, const options *opts) {
    if (opts->rule_given)
        settings->rule = opts->rule;
    uint32_t flags = settings->flags & ~(HF_NUL_LINES | HF_WINDOWS_LINES);
    flags = (opts->case_given ? flags & ~HF_IGNORE_CASE : flags) | opts->flags;
    if (opts->terminator == '\0')
        flags |= HF_NUL_LINES;
    else if ((flags & HF_WHOLE_LINES) && !opts->raw)
        flags |= HF_WINDOWS_LINES;
    refuse_if(opts->subject != SUBJECT_LINES && (flags & HF_WHOLE_LINES), "a set saved with -x",
              "--bytes or --fasta");
    settings->flags = flags;
    settings->engine = opts->engine;
    settings->memory_limit = opts->memory_limit;
}

/* From the list if there is one, and else from the saved set. */
static void open_matcher(query *search, const pattern_list *list, const hf_options *settings) {
    hf_matcher *matcher;
    hf_status status =
        list ? hf_compile(list->items, list->count, settings, &matcher)
             : hf_load_in_place(search->saved.data, search->saved.size, settings, &matcher);
    die_if_engine_refused(status, settings->engine);
    if (status != HF_OK)
        die("%s: %s", list ? "cannot compile the patterns" : search->opts->set_path,
            hf_strerror(status));
    hf_free(search->matcher);
    search->matcher = matcher;
    search->rule = settings->rule;
    search->flags = settings->flags;
}

static void save_matcher(const query *search) {
    replacement file;
    replacement_begin(&file, search->opts->save_path);
    hf_save(search->matcher, replacement_write, &file);
    replacement_finish(&file);
}

/* For a run of patterns that lie end to end. Returns whether all are ASCII. */
static bool check_bytes(const query *search, const uint8_t *bytes, size_t size, bool *warned) {
    const options *opts = search->opts;
    if (!bytes)
        return true;
    if (memchr(bytes, opts->terminator, size))
        die("%s: a pattern holds a %s, which ends lines, so it can match no line",
            opts->set_path ? opts->set_path : "-z", opts->terminator ? "newline" : "NUL");
    if (opts->binary != BINARY_AS_TEXT && !*warned && memchr(bytes, '\0', size)) {
        complain("warning: a pattern holds a NUL, which matches in a binary file only with -a");
        *warned = true;
    }
    return skip_ascii(bytes, 0, size) == size;
}

static unsigned encodings_of_patterns(const hf_matcher *matcher) {
    unsigned seen = 0;
    for (size_t i = 0; i < hf_pattern_count(matcher) && seen != (HOLDS_ASCII | HOLDS_UTF8); i++) {
        hf_bytes pattern = hf_pattern(matcher, i);
        if (skip_ascii(pattern.data, 0, pattern.size) == pattern.size)
            seen |= HOLDS_ASCII;
        else if (utf8_is_valid(pattern.data, pattern.size))
            seen |= HOLDS_UTF8;
    }
    return seen;
}

static void examine_patterns(query *search) {
    size_t count = hf_pattern_count(search->matcher), empty = 0, run_size = 0;
    const uint8_t *run = NULL;
    bool warned = false, ascii = true;
    for (size_t i = 0; i < count; i++) {
        hf_bytes pattern = hf_pattern(search->matcher, i);
        empty += pattern.size == 0;
        if (!run || pattern.data != run + run_size || run_size > 1 << 16) {
            ascii &= check_bytes(search, run, run_size, &warned);
            run = pattern.data;
            run_size = 0;
        }
        run_size += pattern.size;
    }
    ascii &= check_bytes(search, run, run_size, &warned);
    search->encodings |= ascii ? HOLDS_ASCII : encodings_of_patterns(search->matcher);
    search->has_empty_pattern = empty > 0;
    bool matches_all =
        count > 0 && empty == count && !(search->flags & (HF_WHOLE_WORDS | HF_WHOLE_LINES));
    search->selects_nothing =
        search->opts->max_count == 0 || (search->opts->invert ? matches_all : count == 0);
}

/* Returns whether the set can be used as it is, or else lists its patterns. */
static bool open_saved_set(query *search, pattern_list *list, hf_options *settings) {
    const options *opts = search->opts;
    search->saved = map_whole_file(opts->set_path, true);
    hf_saved_options(search->saved.data, search->saved.size, settings); /* loading tells why not */
    if (!opts->normalize && !opts->skip_blank && !list->has_notes)
        return true;
    open_matcher(search, NULL, settings);
    for (size_t i = 0; i < hf_pattern_count(search->matcher); i++)
        pattern_list_add(list, opts, hf_pattern(search->matcher, i));
    return false;
}

static void compile_plain(query *search, const pattern_list *patterns, hf_options settings) {
    if (search->opts->save_path) {
        open_matcher(search, patterns, &settings);
        save_matcher(search);
    }
    if (tallies(search->opts))
        settings.rule = HF_RULE_ALL;
    if (!search->matcher || search->rule != settings.rule)
        open_matcher(search, patterns, &settings);
}

void query_build(query *search, const options *opts) {
    *search = (query){.opts = opts};
    hf_options settings = HF_OPTIONS_INIT;
    pattern_list *list = &search->list;
    pattern_list_read(list, opts);
    bool is_loaded = opts->set_path && open_saved_set(search, list, &settings);
    search->listed = search->matcher;
    search->matcher = NULL;
    if (opts->normalize)
        add_normal_forms(list);
    apply_options(&settings, opts);
    if (list->has_notes)
        compile_named(search, settings);
    else
        compile_plain(search, is_loaded ? NULL : list, settings);
    search->encodings = list->file_is_not_utf8 ? HOLDS_OTHER : 0;
    search->spelling_of = list->spelling_of;
    list->spelling_of = NULL;
    if (!list->has_notes)
        pattern_list_free(list);
    size_t count = hf_pattern_count(search->matcher);
    if (opts->subject == SUBJECT_LINES)
        examine_patterns(search);
    else
        search->selects_nothing = opts->max_count == 0 || count == 0;
    if (tallies(opts))
        search->tally = tally_new(count);
}

void query_free(query *search) {
    hf_free(search->matcher);
    hf_free(search->listed);
    free_protein_matcher(search);
    pattern_list_free(&search->list);
    release_contents(&search->saved);
    free(search->spelling_of);
    free(search->tally);
}
