/* Searches a block of a mapped file where it lies.
 *
 * The mapping may turn to zeros at any time, so no later stage can rely on its text. Such a block
 * is therefore kept only if it yields counts or nothing. Any other is read and searched again. */
#ifndef HF_SCAN_MAPPED_SEARCH_H
#define HF_SCAN_MAPPED_SEARCH_H

#include "scan/job.h"

/* Returns false if the block with this number is to be read as usual. Any thread may call it. */
bool hf_search_mapped_block(hf_job *job, uint64_t number, hf_work *work);

/* Whether the block with this number will probably be searched in the mapping, and is of the usual
 * size if not. */
bool hf_is_mapping_paying(const hf_job *job, uint64_t number);

#endif
