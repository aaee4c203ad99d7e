/* hayfork: options -> query -> jobs (walk -> input -> search -> select -> format) -> results. */
#include <inttypes.h>
#include <stdio.h>

#include "common/progress.h"
#include "search/indexed_search.h"
#include "search/scheduler.h"
#include "search/tally.h"

static void print_stats(const results *all, double compiling, double searching) {
    fprintf(stderr,
            "engine: %s\ninstruction set: %s\nthreads: %u\nfiles: %" PRIu64 "\nbytes: %" PRIu64
            "\ncompile seconds: %.6f\nsearch seconds: %.6f\nGB/s: %.3f\n",
            hf_engine_name(hf_matcher_engine(all->search->matcher)), hf_isa(), all->threads,
            all->stats.searches, all->stats.bytes_searched, compiling, searching,
            searching > 0 ? (double)all->stats.bytes_searched / searching / 1e9 : 0);
}

static bool only_saves(const options *opts) {
    return opts->save_path && opts->walk.operand_count == 0 && !tallies(opts);
}

/* As in grep, no file is opened when the answer is known without it. */
static bool needs_input(const query *search) {
    const options *opts = search->opts;
    return !only_saves(opts) &&
           (!search->selects_nothing || opts->report == REPORT_FILES_WITHOUT || tallies(opts));
}

int main(int argc, char **argv) {
    (void)argc;
    options opts;
    read_options(&opts, argv);
    double started = seconds_now();
    query search;
    query_build(&search, &opts);
    double compiled = seconds_now();
    indexed_search indexed = {0};
    if (opts.index_path)
        indexed_search_begin(&indexed, &search, &opts.walk);

    results all = {.search = &search};
    if (needs_input(&search)) {
        progress_start();
        run_jobs(&all);
        progress_stop();
    }
    if (tallies(&opts))
        all.selected = tally_print(&search, &all.out);
    else if (only_saves(&opts))
        all.selected = true;
    results_finish(&all, seconds_now() - started);
    if (opts.stats)
        print_stats(&all, compiled - started, seconds_now() - compiled);

    int status = results_exit_status(&all);
    indexed_search_end(&indexed);
    query_free(&search);
    free_options(&opts);
    return status;
}
