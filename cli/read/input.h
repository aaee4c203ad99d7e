/* Cuts one input into blocks.
 *
 * Every input starts as a stream, read by one thread at a time. After its first block, a large
 * file is read by position instead: there each block finds its own edges, so any number of
 * threads read at once. */
#ifndef CLI_READ_INPUT_H
#define CLI_READ_INPUT_H

#include <hayfork/index.h>

#include "read/block.h"
#include "read/reader.h"
#include "read/sequences.h"
#include "search/query.h"

enum {
    BINARY_SNIFF_BYTES = 32 << 10,
    /* A pattern this long gets the shortest blocks that will do, and one at a time. */
    HUGE_REACH = 8 << 20,
};

typedef struct {
    const options *opts;
    reader reader;
    sequences *records; /* does the cutting, if the input is FASTA or FASTQ */
    size_t block_size;
    size_t lookbehind, lookahead; /* context around a cut in mid-line */
    bool has_lines;               /* or else every cut is as if in mid-line */
    bool whole_lines;
    bool binary;
    uint64_t first_nul;
    bool looks_like_utf16;

    /* As a stream: what was read after the last block's end. */
    uint8_t *carry;
    uint64_t *carry_origins;
    size_t carry_size, carry_capacity, carry_origin_capacity;
    size_t carry_context; /* leading bytes that the last block owned */
    uint64_t next_offset; /* where the next block's own text starts */
    bool mid_line;
    bool keeps_up; /* the last block was full, so more threads could help */

    /* By position: the spans are all that is still to be read. */
    bool by_position;
    const hf_span *spans;
    size_t span_count;
    hf_span only_span;
    uint64_t *blocks_before; /* each span, if there are several */
} input;

static inline source *input_source(input *in) {
    return &in->reader.bytes.source;
}

/* The reader is open. */
void input_begin(input *in, const query *search);
void input_free(input *in);

/* Before anything is read, these leave a plain file with only some parts, which begin and end with
 * lines. The second returns why it cannot, or null. */
void input_take_spans(input *in, const hf_span *spans, size_t count);
const char *input_take_range(input *in, uint64_t start, uint64_t end);

void input_read_next(input *in, block *piece);

/* Reads the index'th block after the input went over to positions. */
void input_read_at(const input *in, uint64_t index, block *piece);

/* How many such blocks the file's size promises. It may since have grown or shrunk. */
uint64_t input_expected_blocks(const input *in);

#endif
