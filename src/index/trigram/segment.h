/* A segment lists, for each trigram, the units that hold it. */
#ifndef HF_INDEX_TRIGRAM_SEGMENT_H
#define HF_INDEX_TRIGRAM_SEGMENT_H

#include "base/memory.h"
#include "index/file/index_file.h"
#include "index/file/open_index.h"

/* The other way round: each unit's trigrams, in any order, end to end. */
typedef struct {
    uint32_t *trigrams;
    uint32_t *ends;
    size_t units;
} hf_unit_lists;

/* Fills in the record, but for its owners and text. `memory` is for scratch. */
void hf_write_segment(hf_index_file *file, const hf_unit_lists *lists, hf_memory *memory,
                      hf_segment_record *record);

/* A trigram's units. */
typedef struct {
    const uint8_t *bits;
    uint64_t at, end; /* in bits */
    uint32_t count, units;
    unsigned order;
} hf_postings;

/* Null if it is damaged. */
const hf_segment_record *hf_segment(const hf_index *index, uint64_t number);

/* These return false for damage. A trigram that no unit holds has a count of 0. */
bool hf_postings_of(const hf_index *index, const hf_segment_record *segment, uint32_t trigram,
                    hf_postings *out);
bool hf_postings_at(const hf_index *index, const hf_segment_record *segment, uint64_t entry,
                    uint32_t *trigram, hf_postings *out);

/* Reads the units in order, and stops at the first that is not below `last`. */
bool hf_read_postings(const hf_postings *list, uint32_t last, uint16_t *units, size_t *count);

#endif
