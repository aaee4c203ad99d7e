/* Cuts the text of one file into blocks.
 *
 * Every file starts as a stream, which one thread at a time reads (cut_stream.c). After its first
 * block, a large file is read by position instead, unless it is compressed or its encoding keeps
 * state. There each block finds its own edges, so any number of threads can read at once
 * (cut_positions.c). An index or a byte range narrows the positions to some spans (cut_spans.c).
 * FASTA and FASTQ are always streams (cut_sequences.c and cut_records.c). */
#ifndef HF_SCAN_CUTTER_H
#define HF_SCAN_CUTTER_H

#include "hayfork/index.h"
#include "io/mapping.h"
#include "io/reader.h"
#include "scan/block.h"
#include "scan/long_line.h"
#include "scan/rules.h"

/* It starts zeroed, except for its rules and its reader, which is open. */
typedef struct {
    const hf_cut_rules *rules;
    hf_reader reader;
    struct hf_sequence_cutter *sequences; /* for FASTA and FASTQ, once reading has begun */
    struct hf_record_cutter *records;     /* in its place, for whole records */
    hf_reader *mate;                      /* of the second file of a pair, which is open; or null */

    /* The job sets these two. */
    bool keeps_nuls;  /* while it is plain, they never end its lines */
    bool ends_at_nul; /* it is cut short before its first line that has one */

    bool has_early_nul; /* so its NULs are normally turned into line ends */
    bool is_binary;     /* and its lines are not delivered */
    uint64_t first_nul; /* if it has one */
    bool looks_like_utf16;

    /* As a stream: what was read around the end of the last block, for the next one. */
    uint8_t *carry;
    uint64_t *carry_origins;
    size_t carry_size, carry_capacity, carry_origin_capacity;
    size_t carry_behind;     /* its leading bytes, which the last block owned */
    uint64_t next_offset;    /* where the next block's own text starts */
    uint64_t encoded_offset; /* and where that is in the file, if encoded bytes are kept */
    bool is_mid_line;        /* that is in the middle of a line */
    bool keeps_up;           /* the last block was full, so more threads could help */

    /* By position: the spans are all that is still to be read. */
    bool by_position;
    const hf_span *spans;
    size_t span_count;
    hf_span only_span, *given_spans;    /* `spans` points to one of these */
    uint64_t *blocks_before;            /* each span, if there are several */
    _Atomic uint64_t *character_starts; /* for hf_excerpt_seek */
    hf_mapping mapping;
} hf_cutter;

/* Closes the reader too. */
void hf_cutter_close(hf_cutter *cutter);

/* Before anything is read, either of these narrows a plain file to parts that begin and end with
 * whole lines. With `is_plain` the file is known to have no NUL. */
bool hf_cutter_take_spans(hf_cutter *cutter, const hf_span *spans, size_t count, bool is_plain,
                          hf_fault *fault);
bool hf_cutter_take_range(hf_cutter *cutter, uint64_t start, uint64_t end, hf_fault *fault);

/* Reads the next block of a stream. It may then set `by_position`. */
void hf_cut_next(hf_cutter *cutter, hf_block *block);

/* Reads a block by position. They are numbered from 0, from where `by_position` was set. */
void hf_cut_at(const hf_cutter *cutter, uint64_t number, uint64_t repeats, hf_block *block);

/* Points a block at its text in the mapping, which must not be written to. Returns false for one
 * near the end, and for one with a part of a long line. */
bool hf_cut_in_mapping(const hf_cutter *cutter, uint64_t number, hf_block *block);

/* How many blocks after this one need not be read, given the `hole_end` of an earlier one. */
uint64_t hf_cutter_repeats(const hf_cutter *cutter, uint64_t number, uint64_t hole_end);

/* Reads a long line into a block of its own, which owns what is now there. It may get an error. */
void hf_cutter_read_again(const hf_cutter *cutter, const hf_long_line *line, hf_block *block);

/* How many such blocks the file's size promises. It may since have grown or shrunk. */
uint64_t hf_cutter_expected_blocks(const hf_cutter *cutter);

/* ---- For the files that do the cutting ---- */

static inline bool hf_cutter_has_lines(const hf_cutter *cutter) {
    return cutter->rules->unit == HF_UNIT_LINES;
}

static inline bool hf_cutter_changes_nuls(const hf_cutter *cutter) {
    return cutter->has_early_nul && !cutter->ends_at_nul &&
           !(cutter->keeps_nuls && hf_reader_is_plain(&cutter->reader));
}

static inline bool hf_cutter_wants_whole_lines(const hf_cutter *cutter) {
    return cutter->rules->wants_whole_lines && !cutter->is_binary;
}

static inline bool hf_cutter_sets_lines_aside(const hf_cutter *cutter) {
    return hf_cutter_wants_whole_lines(cutter) || cutter->rules->has_line_conditions;
}

/* In bytes of the file. A decoded block must hold a few whole characters. */
static inline size_t hf_cutter_block_size(const hf_cutter *cutter) {
    size_t size = cutter->rules->block_size;
    return hf_reader_decodes(&cutter->reader) ? (size + 15) / 16 * 16 : size;
}

/* Whether the next block starts in mid-line. Without lines, every cut counts as such. */
static inline bool hf_cutter_is_mid_line(const hf_cutter *cutter) {
    return cutter->is_mid_line || !hf_cutter_has_lines(cutter);
}

/* How many blocks by position the bytes [start, end) of a span make. */
static inline uint64_t hf_blocks_in(const hf_cutter *cutter, uint64_t start, uint64_t end) {
    size_t block_size = hf_cutter_block_size(cutter);
    return start < end ? (end - 1) / block_size - start / block_size + 1 : 1;
}

/* Makes room for `size` bytes and a final terminator. On failure the block gives up. */
bool hf_cutter_make_room(const hf_cutter *cutter, hf_block *block, size_t size);

/* Makes the block the last, owning all that was read. Its last line gets a terminator. The
 * place of that has the origin `end_offset`. */
void hf_cutter_end_file(const hf_cutter *cutter, hf_block *block, uint64_t end_offset);

/* The last step of any cut. It notes the block's extent, and sets the parts of long lines aside. */
void hf_cutter_finish_block(const hf_cutter *cutter, hf_block *block);

/* Learns from newly read bytes, text[fresh, size), whether the file is binary. `offset` is that of
 * text[0]. */
void hf_cutter_sniff(hf_cutter *cutter, const uint8_t *text, size_t fresh, size_t size,
                     uint64_t offset);

/* In a binary file NULs end lines, as in grep. That keeps lines short, and makes counts agree. */
void hf_cutter_end_lines_at_nuls(const hf_cutter *cutter, uint8_t *text, size_t n);

#endif
