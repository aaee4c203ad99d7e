/* The syntax of FASTA and FASTQ, for text that arrives in pieces. */
#ifndef HF_IO_FASTA_H
#define HF_IO_FASTA_H

#include "io/fault.h"

enum {
    /* The parser may read this far past its input, and write this far past its output. */
    HF_FASTA_PADDING = 16,
    HF_LONGEST_RECORD_ID = 1 << 16,
    /* Whether a record is a protein is judged by this many residues. */
    HF_SAMPLED_RESIDUES = 256,
};

typedef uint8_t hf_fasta_lanes
    __attribute__((vector_size(HF_FASTA_PADDING), aligned(1), may_alias));

/* The index of the first lane that is set, or HF_FASTA_PADDING. */
static inline size_t hf_first_lane(hf_fasta_lanes tests) {
    uint64_t halves[2];
    memcpy(halves, &tests, sizeof halves);
    if (!(halves[0] | halves[1]))
        return HF_FASTA_PADDING;
    return (size_t)(halves[0] ? __builtin_ctzll(halves[0]) : 64 + __builtin_ctzll(halves[1])) / 8;
}

/* How many leading bytes are `least` or above. */
static inline size_t hf_count_bytes_from(uint8_t least, const uint8_t *in, size_t n) {
    size_t done = 0, run;
    do {
        if ((run = hf_first_lane((hf_fasta_lanes)(*(const hf_fasta_lanes *)(in + done) < least))) <
            HF_FASTA_PADDING)
            return hf_min(done + run, n);
    } while ((done += HF_FASTA_PADDING) < n);
    return n;
}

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

/* Where a read in four lines has its residues and its qualities, from its start, and how many. */
typedef struct {
    size_t residues, qualities, length;
} hf_usual_read;

/* Copies the residues, and moves *out past them. Returns false if the read needs the parser. */
bool hf_fasta_copy_usual(const uint8_t *record, const hf_usual_read *read, uint8_t **out);

/* Parses one whole record, whose header is on this line. Returns false after a fault. */
bool hf_fasta_parse_record(hf_fasta_parser *parser, hf_bytes record, uint64_t line, uint8_t **out);

void hf_fasta_free(hf_fasta_parser *parser);

/* For a record's first residues. `was_protein` is the answer for the record before it. */
bool hf_looks_like_protein(const uint8_t *residues, size_t n, bool was_protein);

#endif
