#include "front/run.h"

#include <inttypes.h>
#include <stdio.h>

#include "common/files.h"
#include "common/message.h"
#include "common/progress.h"
#include "front/patterns.h"

/* As in grep, no file is opened when the answer is known without it. */
static bool needs_input(const options *opts, const hf_query *query) {
    const hf_select_options *select = &opts->scan.select;
    if (opts->searching != SEARCH_AS_GREP)
        return opts->searching == SEARCH_ALWAYS;
    bool selects_nothing = (select->has_max_count && select->max_count == 0) ||
                           (select->invert ? hf_query_matches_all(query) : !hf_query_count(query));
    return !only_saves(opts) && (!selects_nothing || opts->print.report == REPORT_FILES_WITHOUT ||
                                 reports_tally(&opts->print) || select->passes_all ||
                                 select->goal == HF_GOAL_REPLACED_TEXT || select->whole_records);
}

/* A bad index or --exclude-from file is an error even when no input is needed. A search that has
 * been stopped beforehand opens just those. */
static void check_option_files(const options *opts, const hf_query *query, const hf_sink *sink) {
    hf_scan_options scan = {sizeof scan, .walk = opts->scan.walk};
    hf_stop *stop;
    if (!scan.walk.index_path && !scan.walk.glob_count)
        return;
    hf_status status = hf_stop_new(&stop);
    if (status != HF_OK)
        die("%s", hf_strerror(status));
    hf_stop_request(stop);
    scan.stop = stop;
    hf_scan_paths(query, NULL, 0, &scan, sink);
    hf_stop_free(stop);
}

/* Returns how many threads ran. The status is not needed, as the printer gets a notice of every
 * failure and sets the exit status from those. */
static unsigned search(const options *opts, const hf_query *query, const hf_sink *sink,
                       uint64_t *tally) {
    unsigned threads = 0;
    hf_scan_options scan = opts->scan;
    scan.threads_used = &threads;
    scan.stack_size = 1 << 20; /* the printer needs little, and address space may be limited */
    scan.select.tally = tally;
    scan.read.bus_guard = guard_inputs();
    if (scan.select.goal >= HF_GOAL_IN_PLACE || opts->patterns.query.judges_files)
        survive_size_limit();
    progress_start();
    hf_scan_paths(query, opts->inputs, opts->input_count, &scan, sink);
    progress_stop();
    return threads;
}

static void print_stats(const hf_query *query, const search_stats *stats, unsigned threads,
                        double compiling, double searching) {
    fprintf(stderr,
            "engine: %s\ninstruction set: %s\nthreads: %u\nfiles: %" PRIu64 "\nbytes: %" PRIu64
            "\ncompile seconds: %.6f\nsearch seconds: %.6f\nGB/s: %.3f\n",
            hf_engine_name(hf_matcher_engine(hf_query_matcher(query))), hf_isa(), threads,
            stats->searches, stats->bytes_searched, compiling, searching,
            searching > 0 ? (double)stats->bytes_searched / searching / 1e9 : 0);
}

static hf_sink begin_as_hayfork(result_printer *printer, options *opts) {
    return printer_begin(printer, &opts->print);
}

int run_search(options *opts, const printing *how) {
    result_printer usual_printer;
    const printing usual = {&usual_printer, begin_as_hayfork, printer_end};
    how = how ? how : &usual;
    double started = hf_seconds_now();
    char *list_hint;
    hf_query *query = make_query(opts, &list_hint);
    double compiled = hf_seconds_now();

    opts->print.query = query;
    result_printer *printer = how->printer;
    hf_sink sink = how->begin(printer, opts);
    uint64_t *tally =
        reports_tally(&opts->print) ? allocate(hf_query_count(query), sizeof *tally) : NULL;
    if (opts->scan.walk.index_path)
        guard_mapping(opts->scan.walk.index_path);
    else if (opts->scan.walk.finds_indexes && !opts->patterns.set_path)
        guard_mapping(HF_INDEX_NAME);
    unsigned threads = 0;
    if (needs_input(opts, query))
        threads = search(opts, query, &sink, tally);
    else
        check_option_files(opts, query, &sink);
    if (tally)
        printer_print_tally(printer, tally);
    printer->has_selected |= only_saves(opts);
    printer->list_hint = list_hint;
    int status = how->end(printer, hf_seconds_now() - started);
    if (opts->stats)
        print_stats(query, &printer->stats, threads, compiled - started,
                    hf_seconds_now() - compiled);

    free(tally);
    hf_query_free(query);
    free_options(opts);
    return status;
}
