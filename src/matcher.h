/* The compiled matcher. */
#ifndef HF_MATCHER_H
#define HF_MATCHER_H

#include "hayfork.h"
#include "single/single.h"

struct hf_matcher {
    const hf_kernels *kernels;
    hf_rule rule;
    uint32_t flags;
    hf_engine engine;
    bool engine_forced;
    uint8_t terminator;
    size_t longest; /* pattern */
    hf_single single;
};

#endif
