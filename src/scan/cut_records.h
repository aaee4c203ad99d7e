/* Cuts FASTA or FASTQ into blocks of whole records, as they were written. Each ends with a line
 * end. With a second file, each record is followed by its mate from that. */
#ifndef HF_SCAN_CUT_RECORDS_H
#define HF_SCAN_CUT_RECORDS_H

#include "io/reader.h"
#include "scan/block.h"

typedef struct hf_record_cutter hf_record_cutter;

/* `mate` may be null, and else has that name. Returns null if memory ran out. */
hf_record_cutter *hf_record_cutter_new(hf_reader *reader, hf_reader *mate, const char *mate_name);

/* Fills a block that has been begun, and returns whether it is full. */
bool hf_cut_records(hf_record_cutter *cutter, size_t block_size, hf_block *block);

/* Accepts null. */
void hf_record_cutter_free(hf_record_cutter *cutter);

#endif
