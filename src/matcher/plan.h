/* Chooses among the engines. Each engine keeps its own thresholds, in a tuning.h beside its code.
 */
#ifndef HF_MATCHER_PLAN_H
#define HF_MATCHER_PLAN_H

#include "engines/engine.h"

/* For a searcher that has its keys. Null if the engine that was asked for cannot take them. */
const hf_engine_ops *hf_choose_engine(const hf_searcher *searcher);

#endif
