#include "query.h"

#include "message.h"
#include "pattern_list.h"
#include "tally.h"

/* The command line's options, over those that `settings` already holds. */
static void apply_options(hf_options *settings, const options *opts) {
    if (opts->rule_given)
        settings->rule = opts->rule;
    settings->flags = (settings->flags & ~HF_NUL_LINES) | (opts->terminator ? 0 : HF_NUL_LINES);
}

static void open_matcher(query *search, const pattern_list *list, const hf_options *settings) {
    const char *path = search->opts->set_path;
    hf_free(search->matcher);
    hf_status status =
        path ? hf_load_in_place(search->saved.data, search->saved.size, settings, &search->matcher)
             : hf_compile(list->items, list->count, settings, &search->matcher);
    if (status != HF_OK)
        die("%s: %s", path ? path : "cannot compile the patterns", hf_strerror(status));
    search->rule = settings->rule;
    search->flags = settings->flags;
}

static void save_matcher(const query *search) {
    replacement file;
    replacement_begin(&file, search->opts->save_path);
    hf_save(search->matcher, replacement_write, &file);
    replacement_finish(&file);
}

static void check_bytes(const query *search, const uint8_t *bytes, size_t size, bool *warned) {
    const options *opts = search->opts;
    if (size > 0 && memchr(bytes, opts->terminator, size))
        die("%s: a pattern holds a %s, which ends lines, so it can match no line",
            opts->set_path ? opts->set_path : "-z", opts->terminator ? "newline" : "NUL");
    if (size > 0 && opts->binary != BINARY_AS_TEXT && !*warned && memchr(bytes, '\0', size)) {
        complain("warning: a pattern holds a NUL, which matches in a binary file only with -a");
        *warned = true;
    }
}

static void examine_patterns(query *search) {
    size_t count = hf_pattern_count(search->matcher), empty = 0;
    /* Patterns that lie end to end are checked in one go. */
    const uint8_t *run = NULL;
    size_t run_size = 0;
    bool warned = false;
    for (size_t i = 0; i < count; i++) {
        hf_bytes pattern = hf_pattern(search->matcher, i);
        empty += pattern.size == 0;
        if (!run || pattern.data != run + run_size || run_size > 1 << 16) {
            check_bytes(search, run, run_size, &warned);
            run = pattern.data;
            run_size = 0;
        }
        run_size += pattern.size;
    }
    check_bytes(search, run, run_size, &warned);
    search->has_empty_pattern = empty > 0;
    search->selects_nothing = search->opts->max_count == 0 ||
                              (search->opts->invert ? count > 0 && empty == count : count == 0);
}

void query_build(query *search, const options *opts) {
    *search = (query){.opts = opts};
    hf_options settings = HF_OPTIONS_INIT;
    pattern_list list;
    pattern_list_read(&list, opts);
    if (opts->set_path) {
        search->saved = map_whole_file(opts->set_path, true);
        hf_saved_options(search->saved.data, search->saved.size,
                         &settings); /* loading tells why not */
    }
    apply_options(&settings, opts);
    if (opts->save_path) {
        open_matcher(search, &list, &settings);
        save_matcher(search);
    }
    if (tallies(opts))
        settings.rule = HF_RULE_ALL;
    if (!search->matcher || search->rule != settings.rule)
        open_matcher(search, &list, &settings);
    pattern_list_free(&list);
    examine_patterns(search);
    if (tallies(opts))
        search->tally = tally_new(hf_pattern_count(search->matcher));
}

void query_free(query *search) {
    hf_free(search->matcher);
    release_contents(&search->saved);
    free(search->tally);
}
