/* Whole lines against a large set: one hash look-up a line. The table has a single root, which
 * hashes each pattern whole, behind a Bloom filter. */
#ifndef HF_ENGINES_MULTI_WHOLE_LINES_H
#define HF_ENGINES_MULTI_WHOLE_LINES_H

#include "engines/multi/set.h"

hf_status hf_whole_lines_build(hf_set *set, const hf_patterns *patterns, hf_memory *memory);
void hf_whole_lines_run(struct hf_search *search);

#endif
