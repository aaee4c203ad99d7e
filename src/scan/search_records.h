/* Parses a block of whole records, and finds those that are to be selected. */
#ifndef HF_SCAN_SEARCH_RECORDS_H
#define HF_SCAN_SEARCH_RECORDS_H

#include "scan/block.h"
#include "scan/findings.h"
#include "scan/rules.h"

/* Each finding is a record or a pair, and its value is the index of that in the block. */
void hf_search_records(const hf_select_rules *rules, const hf_block *block, hf_findings *findings);

#endif
