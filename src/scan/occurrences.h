/* Searches one block for every occurrence, with no thought of lines. */
#ifndef HF_SCAN_OCCURRENCES_H
#define HF_SCAN_OCCURRENCES_H

#include "scan/block.h"
#include "scan/findings.h"
#include "scan/rules.h"

/* This also does the tally of a search for lines. */
void hf_find_occurrences(const hf_select_rules *rules, const hf_block *block,
                         hf_findings *findings);

#endif
