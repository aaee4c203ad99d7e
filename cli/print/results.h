/* Standard output and the totals, which take the jobs one after another. */
#ifndef CLI_PRINT_RESULTS_H
#define CLI_PRINT_RESULTS_H

#include "search/job.h"

typedef struct {
    const query *search;
    output out;
    bool has_group;
    const job *current; /* the job whose output has begun */

    bool selected, failed;
    search_stats stats;
    char *hint; /* the first; a tree could give thousands */
    uint64_t hints;
    unsigned threads;
} results;

/* Makes way for the job to write to standard output itself. */
void results_yield_to(results *all, const job *task);

/* Takes the rest of a closed job's output, and its messages. */
void results_add(results *all, job *task);

void add_stats(search_stats *total, const search_stats *part);

/* Whether the exit status is settled, and nothing more would be printed. */
bool results_are_complete(const results *all);

/* Writes the last of the output and the hint, and frees both. */
void results_finish(results *all, double seconds);

int results_exit_status(const results *all);

#endif
