/* Searches one block. That takes no knowledge of other blocks, so any thread may do it. */
#ifndef HF_SCAN_SEARCH_BLOCK_H
#define HF_SCAN_SEARCH_BLOCK_H

#include "scan/block.h"
#include "scan/findings.h"
#include "scan/rules.h"

/* The findings have their drain and the place to resume from. This sets the rest of them. */
void hf_search_block(const hf_select_rules *rules, const hf_block *block, hf_findings *findings);

#endif
