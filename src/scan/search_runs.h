/* Searches a block for patterns that may span lines. The lines that a match touches are found as
 * one line, together with any that the next matches touch without a gap. That is a run. */
#ifndef HF_SCAN_SEARCH_RUNS_H
#define HF_SCAN_SEARCH_RUNS_H

#include "scan/block.h"
#include "scan/findings.h"
#include "scan/rules.h"

void hf_find_runs(const hf_select_rules *rules, const hf_block *block, hf_findings *findings);

/* A place near the end of the text at which a line starts, and which no match crosses; or 0. If it
 * `keeps_runs`, it lies in none. */
size_t hf_place_between_matches(const hf_query *query, hf_bytes text, bool keeps_runs);

#endif
