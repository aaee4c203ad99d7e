/* The syntax of FASTA and FASTQ, for text that arrives in pieces. */
#ifndef CLI_READ_FASTA_H
#define CLI_READ_FASTA_H

#include "common/base.h"

enum {
    /* The parser may read this far past its input, and write this far past its output. */
    FASTA_PADDING = 16,
    LONGEST_RECORD_ID = 1 << 16,
};

/* Starts zeroed. */
typedef struct {
    enum { BETWEEN_RECORDS, IN_SEQUENCE, IN_QUALITY } section;
    enum { AT_LINE_START, IN_ID, IN_IGNORED_LINE, IN_DATA } place;
    bool is_fastq, after_return;
    uint64_t lines; /* that have ended */
    uint64_t header_line, quality_line;
    uint64_t residues, qualities; /* of the current record */
    char *id;
    size_t id_size, id_capacity;

    char *fault; /* ends the parsing */
    uint64_t fault_line;
} fasta_parser;

/* Moves *at towards `end`, and *out past the residues that it writes. Returns true, perhaps early,
 * when a record's sequence has ended; its id lasts until the next call. */
bool fasta_parse(fasta_parser *parser, const uint8_t **at, const uint8_t *end, uint8_t **out);

/* Notes a fault if the text may not end here. */
void fasta_end(fasta_parser *parser);
void fasta_free(fasta_parser *parser);

#endif
