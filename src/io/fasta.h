/* The syntax of FASTA and FASTQ, for text that arrives in pieces. */
#ifndef HF_IO_FASTA_H
#define HF_IO_FASTA_H

#include "io/fault.h"

enum {
    /* The parser may read this far past its input, and write this far past its output. */
    HF_FASTA_PADDING = 16,
    HF_LONGEST_RECORD_ID = 1 << 16,
};

/* A state machine, which can stop and go on at any byte. It starts zeroed. */
typedef struct {
    enum { BETWEEN_RECORDS, IN_SEQUENCE, IN_QUALITY } section;
    enum { AT_LINE_START, IN_ID, IN_IGNORED_LINE, IN_DATA } place;
    bool is_fastq, after_return;
    uint64_t lines; /* that have ended */
    uint64_t header_line, quality_line;
    uint64_t residues, qualities; /* of the current record */
    char *id;
    size_t id_size, id_capacity;

    hf_fault fault; /* ends the parsing; it names a line, but no path */
} hf_fasta_parser;

/* Moves *at towards `end`, and *out past the residues that it writes. Returns true, perhaps early,
 * when a record's sequence has ended; its id lasts until the next call. */
bool hf_fasta_parse(hf_fasta_parser *parser, const uint8_t **at, const uint8_t *end, uint8_t **out);

/* Notes a fault if the text may not end here. */
void hf_fasta_end(hf_fasta_parser *parser);
void hf_fasta_free(hf_fasta_parser *parser);

#endif
