/* Runs a search on several threads, with the results in the order that one thread would give. */
#ifndef HF_SCAN_SCHEDULER_H
#define HF_SCAN_SCHEDULER_H

#include "scan/request.h"
#include "walk/walk.h"

/* Searches all that the walk lists. Returns HF_STOPPED, or else what hf_scan_paths does for the
 * files that failed. A failure of the whole search sets the fault. */
hf_status hf_run_search(const hf_request *request, const hf_walk_rules *walk, hf_fault *fault);

#endif
