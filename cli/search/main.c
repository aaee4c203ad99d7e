/* hayfork: the flags give a query and options, libhayfork-scan searches, and a printer prints. */
#include <inttypes.h>
#include <stdio.h>

#include "common/files.h"
#include "common/message.h"
#include "common/progress.h"
#include "print/printer.h"
#include "search/patterns.h"

static bool only_saves(const options *opts) {
    return opts->patterns.save_path && !opts->has_operands && !reports_tally(&opts->print);
}

/* As in grep, no file is opened when the answer is known without it. */
static bool needs_input(const options *opts, const hf_query *query) {
    const hf_select_options *select = &opts->scan.select;
    bool selects_nothing = (select->has_max_count && select->max_count == 0) ||
                           (select->invert ? hf_query_matches_all(query) : !hf_query_count(query));
    return !only_saves(opts) && (!selects_nothing || opts->print.report == REPORT_FILES_WITHOUT ||
                                 reports_tally(&opts->print));
}

/* Returns how many threads ran. The printer hears of any failure, so the status says nothing new.
 */
static unsigned search(const options *opts, const hf_query *query, const hf_sink *sink,
                       uint64_t *tally) {
    unsigned threads = 0;
    hf_scan_options scan = opts->scan;
    scan.threads_used = &threads;
    scan.stack_size = 1 << 20; /* the printer needs little, and address space may be limited */
    scan.select.tally = tally;
    if (scan.walk.index_path)
        guard_mapping(scan.walk.index_path);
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

int main(int argc, char **argv) {
    (void)argc;
    options opts;
    read_options(&opts, argv);
    double started = hf_seconds_now();
    hf_query *query = make_query(&opts);
    double compiled = hf_seconds_now();

    result_printer printer;
    hf_sink sink = printer_begin(&printer, &opts.print);
    uint64_t *tally =
        reports_tally(&opts.print) ? allocate(hf_query_count(query), sizeof *tally) : NULL;
    unsigned threads = needs_input(&opts, query) ? search(&opts, query, &sink, tally) : 0;
    if (tally)
        printer_print_tally(&printer, query, tally);
    printer.has_selected |= only_saves(&opts);
    int status = printer_end(&printer, hf_seconds_now() - started);
    if (opts.stats)
        print_stats(query, &printer.stats, threads, compiled - started,
                    hf_seconds_now() - compiled);

    free(tally);
    hf_query_free(query);
    free_options(&opts);
    return status;
}
