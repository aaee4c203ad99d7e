/* Counts the work that the libraries do, without their help and without a clock.
 *
 * The compiler calls the counter from every basic block, and the linker sends it the calls of
 * libc's functions on memory. So the count is the same on every run, however busy the machine. */
#ifndef TESTS_WORK_COUNTER_H
#define TESTS_WORK_COUNTER_H

#include <stdint.h>

/* Basic blocks run, plus a step for every 16 bytes that libc went through. One thread only. */
extern uint64_t work_done;

#endif
