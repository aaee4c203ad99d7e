/* Counts how often each pattern occurs in one file. Its time and memory depend on the patterns that
 * occur there, and not on how many there are. */
#ifndef HF_SCAN_FILE_TALLY_H
#define HF_SCAN_FILE_TALLY_H

#include "scan/query.h"

typedef struct {
    uint32_t pattern; /* in a tally, a spelling; in a report, a given pattern */
    uint64_t count;
} hf_pattern_total;

/* A hash table with linear probing, in which a free slot has a count of 0. It starts zeroed. */
typedef struct {
    hf_pattern_total *slots;
    size_t capacity, count;
} hf_file_tally;

/* These return false if memory ran out. */

bool hf_file_tally_add(hf_file_tally *tally, uint32_t spelling, uint64_t count);

/* Sets *out to null if all the spellings differ. Otherwise it is an array that has, for each, the
 * next one that is equal, or 0. */
bool hf_link_equal_spellings(const hf_query *query, uint32_t **out);

/* Lists the given patterns that occur, in their order. The caller frees the list. */
bool hf_file_tally_report(const hf_file_tally *tally, const hf_query *query,
                          const uint32_t *next_equal, hf_pattern_total **report, size_t *count);

/* Adds the counts to totals for each spelling, which other threads may be adding to. */
void hf_file_tally_merge(const hf_file_tally *tally, uint64_t *totals);

#endif
