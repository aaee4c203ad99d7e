/* Cuts FASTA or FASTQ into blocks of bare residues, with a newline after each record. A circular
 * record is followed by as much of its own start as a match could use. */
#ifndef HF_SCAN_CUT_SEQUENCES_H
#define HF_SCAN_CUT_SEQUENCES_H

#include "io/reader.h"
#include "scan/block.h"
#include "scan/rules.h"

typedef struct hf_sequence_cutter hf_sequence_cutter;

/* Fills a block that has been begun, and returns whether it is full. The first call, with *state
 * null, allocates that. */
bool hf_cut_sequences(hf_sequence_cutter **state, const hf_cut_rules *rules, hf_reader *reader,
                      hf_block *block);

/* Accepts null. */
void hf_sequence_cutter_free(hf_sequence_cutter *cutter);

#endif
