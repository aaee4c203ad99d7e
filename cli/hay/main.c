/* hay: hayfork's search, with ripgrep's flags, defaults and output. */
#include <errno.h>
#include <unistd.h>

#include "common/files.h"
#include "common/help.h"
#include "common/message.h"
#include "front/run.h"
#include "hay/flag_table.h"
#include "hay/request.h"
#include "hay/words.h"
#include "print/ripgrep/printer.h"

/* The flags that a file gives before those of the command line. */
typedef struct {
    const char *path;
    uint8_t *text;
    char **words; /* null if there are none */
    size_t count;
} default_flags;

/* Looks through the command line first, which exits after --help, --version or a bad flag. */
static bool wants_default_flags(char **words) {
    flag_reader reader = {.table = &FLAGS, .next = words};
    bool wants_them = true;
    const char *value;
    for (int id; (id = next_flag(&reader, &value)) != FLAG_END;) {
        if (id == 'h')
            exit_with_help(&FLAGS);
        if (id == 'V')
            exit_with_version();
        wants_them &= id != FLAG_NO_CONFIG;
    }
    return wants_them;
}

static default_flags read_default_flags(void) {
    const char *path = getenv("HAY_CONFIG_PATH");
    default_flags flags = {.path = path};
    if (!path || !*path)
        return flags;
    if (access(path, R_OK) != 0) {
        complain("warning: %s, which HAY_CONFIG_PATH names: %s", path, strerror(errno));
        return flags;
    }
    hf_text_file file = read_text_file(path);
    hf_clean_lines(&file);
    flags.text = grow(file.text, &(size_t){file.size}, file.size + 1, 1);
    flags.words = split_config((char *)flags.text, file.size, &flags.count);
    return flags;
}

static hf_sink begin_printing(result_printer *base, options *opts) {
    ripgrep_printer *printer = (ripgrep_printer *)base;
    const hf_select_options *select = &opts->scan.select;
    bool can_select = !(select->has_max_count && select->max_count == 0) &&
                      (select->invert || hf_query_count(opts->print.query) > 0);
    bool searches = !only_saves(opts) && (can_select || printer->style.lists_files);
    opts->searching = searches ? SEARCH_ALWAYS : SEARCH_NEVER;
    printer->style.has_stats &= searches;
    printer->has_succeeded = only_saves(opts);
    printer->searches_by_default = searches && !printer->style.lists_files &&
                                   opts->input_count > 0 &&
                                   opts->inputs->kind == HF_INPUT_WORKING_DIRECTORY;
    succeed_when_reader_leaves();
    return ripgrep_printer_begin(printer, &opts->print, &opts->scan);
}

static int end_printing(result_printer *base, double seconds) {
    return ripgrep_printer_end((ripgrep_printer *)base, seconds);
}

static int search(hay_request *request) {
    settle_request(request);
    ripgrep_printer printer = {.style = request->style};
    const printing as_ripgrep = {&printer.base, begin_printing, end_printing};
    return run_search(&request->opts, request->prints_as_ripgrep ? &as_ripgrep : NULL);
}

static int list_types(hay_request *request) {
    output out = standard_output();
    print_types(&request->types, &out);
    output_flush(&out);
    output_free(&out);
    free_options(&request->opts);
    return EXIT_FOUND;
}

int main(int argc, char **argv) {
    program_name = "hay";
    char **words = argv + (argc > 0);
    default_flags defaults = wants_default_flags(words) ? read_default_flags() : (default_flags){0};
    hay_request request;
    begin_request(&request, (size_t)argc + defaults.count);
    message_place = defaults.path;
    if (defaults.words)
        read_flags(&request, defaults.words);
    message_place = NULL;
    read_flags(&request, words);
    int status = request.mode == MODE_TYPES ? list_types(&request) : search(&request);
    free_types(&request.types);
    free(request.plain_replacement);
    free(defaults.words);
    free(defaults.text);
    return status;
}
