/* Runs the jobs on several threads, with output in the order that one thread would give. */
#ifndef CLI_SEARCH_SCHEDULER_H
#define CLI_SEARCH_SCHEDULER_H

#include "print/results.h"

/* Searches every input, and adds each job to the results. */
void run_jobs(results *all);

#endif
