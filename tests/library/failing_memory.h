/* Makes allocations fail, and finds leaks. */
#ifndef TESTS_FAILING_MEMORY_H
#define TESTS_FAILING_MEMORY_H

#include "support.h"

/* Runs the work once for each of its allocations, with that one failing. It must then give
 * HF_ERROR_NO_MEMORY, or work around the failure and give the same answer. */
void fail_each_allocation(hf_status (*work)(uint64_t *answer));

/* For memory that libc allocated itself. */
void free_uncounted(void *memory);

#endif
