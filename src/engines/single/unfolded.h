/* Lets the search for one ASCII pattern run on unfolded text. The only capitals beyond ASCII that
 * can matter to it are the Kelvin sign and the long s, and both are longer than their letters. */
#ifndef HF_ENGINES_SINGLE_UNFOLDED_H
#define HF_ENGINES_SINGLE_UNFOLDED_H

#include "engines/engine.h"
#include "engines/single/probes.h"

/* For a run of a filter that began at the search's position. Makes sure that no occurrence among
 * its starts has such a capital, or else lowers the limit and drops the starts from there on. */
void hf_rule_out_capitals(hf_search *search, const hf_probes *probes, hf_filter_run *run,
                          bool skipping);

/* Ranks the offsets of the pattern's longest stretch without a k or an s. Probes there are steady:
 * they find every spelling, so capitals need only be looked for around their candidates. The count
 * stays 0 if the stretch is too short. */
void hf_rank_steady_offsets(hf_ranking *steady, const uint8_t *pattern, size_t size);

#endif
