/* Work budgets, which make a fast filter linear in the worst case.
 *
 * An engine runs into debt for each byte that it compares, and pays some back for each start that
 * it passes. When the debt grows too large, it hands a stretch of text to a slower algorithm that
 * is always linear, and then tries its filter again. Introsort falls back on heapsort in the same
 * way. */
#ifndef HF_ENGINES_BUDGET_H
#define HF_ENGINES_BUDGET_H

#include "base/bytes.h"

/* A few whole comparisons are always allowed. */
static inline size_t hf_debt_limit(size_t pattern_size) {
    return 2 * pattern_size + 1024;
}

/* The starts that go to the linear algorithm: enough to pay for the filter's next failure. */
static inline size_t hf_linear_stretch(size_t pattern_size) {
    return 4 * pattern_size + 16384;
}

#endif
