/* Decides how many threads a search has, and starts each when there is first work for it. */
#ifndef HF_SCAN_WORKERS_H
#define HF_SCAN_WORKERS_H

#include "scan/schedule.h"

/* Returns null if memory ran out. */
hf_worker *hf_new_worker(hf_scheduler *scheduler);

/* Lets readers hand tasks to the search's threads. */
void hf_begin_crew_of(hf_scheduler *scheduler);

/* Ends the crew too. All the threads have been joined. */
void hf_free_workers(hf_scheduler *scheduler);

/* These two are called with the lock held. */

/* There is more to do than the running threads have taken on. */
void hf_call_for_help(hf_scheduler *scheduler);

/* The worker is about to open so many more files. */
void hf_watch_for_disk(hf_worker *worker, size_t files);

#endif
