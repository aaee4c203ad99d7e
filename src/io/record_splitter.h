/* Finds where the records of FASTA or FASTQ begin and end, for text that arrives in pieces. That is
 * much less work than parsing them, which other threads can then do. It leaves nearly all faults
 * for the parser to find. */
#ifndef HF_IO_RECORD_SPLITTER_H
#define HF_IO_RECORD_SPLITTER_H

#include "io/fasta.h"

/* From the first byte of its header to the end of its last line of residues or qualities. */
typedef struct {
    size_t start, end;
    uint64_t line;       /* of the header, from 1 */
    hf_usual_read usual; /* all zeros unless it is known to be one */
    bool is_fastq;
    bool is_protein; /* by a guess */
} hf_record_place;

/* It starts zeroed. Its indexes count from the end of the last record. */
typedef struct {
    enum { HF_BEFORE_HEADER, HF_IN_RESIDUES, HF_IN_QUALITIES } section;
    hf_record_place record;
    uint64_t lines, lines_of_record; /* that end before `line_start`, and by the record's end */
    uint64_t residues, residue_lines, qualities;
    bool expects_usual; /* the last record was a read in four lines */
    uint8_t sample[HF_SAMPLED_RESIDUES];

    /* The line that is being read. */
    size_t line_start, at;
    size_t filled; /* its bytes so far that are not blank */

    hf_fault fault; /* it names a line, but no path */
} hf_record_splitter;

/* The text starts at the end of the last record, and has HF_FASTA_PADDING readable bytes after it.
 * Returns false if it holds no whole record; the next call then gives the same text and more. */
bool hf_split_record(hf_record_splitter *splitter, const uint8_t *text, size_t n, bool is_last,
                     hf_record_place *record);

/* The first word of a record's header. */
hf_bytes hf_record_id(const uint8_t *text, const hf_record_place *record);

#endif
