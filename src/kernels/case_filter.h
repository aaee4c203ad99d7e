/* A vector filter for one pattern whose case is ignored beyond ASCII. Folding such letters is slow,
 * so the search first looks for the places where it is worth doing. */
#ifndef HF_KERNELS_CASE_FILTER_H
#define HF_KERNELS_CASE_FILTER_H

#include "base/bytes.h"

enum { HF_CASE_PROBES = 4, HF_CASE_ESCAPES = 2, HF_CASE_SPAN = 64 };

/* A place is flagged if its probes hold the bits that all spellings of the same size share, or if
 * it holds an escape: the first byte of a spelling of another size. */
typedef struct hf_case_filter {
    bool is_used;
    uint8_t offset[HF_CASE_PROBES], mask[HF_CASE_PROBES], bits[HF_CASE_PROBES];
    uint8_t escape[HF_CASE_ESCAPES];
} hf_case_filter;

#endif
