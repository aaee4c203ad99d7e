/* Every threshold and every choice between engines, here and in plan.c. None affects results.
 * Costs are in cycles, as measured with `make bench` on AMD Zen 3 with AVX2. */
#ifndef HF_MATCHER_PLAN_H
#define HF_MATCHER_PLAN_H

#include "base/bytes.h"
#include "hayfork.h"

typedef enum { HF_SINGLE, HF_SET, HF_CLASSIC, HF_RABIN_KARP, HF_SIGNATURES } hf_matcher_kind;

hf_matcher_kind hf_plan_kind(size_t count, size_t longest, hf_engine asked);
bool hf_plan_hashes_lines(size_t count, hf_engine asked);
hf_engine hf_plan_leading_engine(const hf_matcher *matcher);

#endif
