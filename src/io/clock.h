/* A clock for measuring how long something takes. */
#ifndef HF_IO_CLOCK_H
#define HF_IO_CLOCK_H

#include <time.h>

static inline double hf_seconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

#endif
