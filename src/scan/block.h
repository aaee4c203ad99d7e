/* A block is the unit of work: a piece of the text of one file, as it was read. */
#ifndef HF_SCAN_BLOCK_H
#define HF_SCAN_BLOCK_H

#include "base/lines.h"
#include "io/backlog.h"
#include "io/record_splitter.h"
#include "scan/query.h"

/* The part of a FASTA or FASTQ record that is in a block. */
typedef struct {
    size_t start, end;
    uint64_t position; /* of `start` in the record's sequence */
    size_t id_at, id_size;
    bool is_protein;
} hf_record;

typedef struct {
    hf_record *items;
    size_t count, capacity;
    char *ids;
    size_t id_bytes, id_capacity;
} hf_record_list;

/* A whole record, in a block that holds them as they were written. */
typedef struct {
    hf_record_place place; /* in the block */
    uint64_t offset;       /* in the text of its file */
} hf_written_record;

typedef struct {
    hf_written_record *items;
    size_t count, capacity;
} hf_written_list;

typedef struct {
    size_t from, to;
    bool starts_mid_line, ends_mid_line;
} hf_extent;

/* The block owns text[from, to), and a match belongs to the block in which it starts. The rest of
 * text[0, size) overlaps its neighbours:
 *
 *     0           from                          to          size
 *     | lookbehind | the lines that it owns ...  | lookahead |
 *
 * It begins and ends with whole lines, unless a line is long. If lines are wanted whole, the parts
 * of long ones are set aside: see long_line.h. Then `cut` has those parts, and [from, to) has not.
 */
typedef struct {
    uint8_t *text;
    size_t size, from, to;
    uint64_t offset;        /* of text[0] in the file's text */
    bool lacks_offset;      /* it was decoded by itself, so only the blocks before it can tell */
    uint64_t anchor;        /* if the file can be read by position, the offset there of text[0] */
    uint64_t lines_skipped; /* if the text before it was not read, how many lines that has */
    uint64_t *origins;      /* for decoded text, each byte's offset in the file; or null */
    struct {
        size_t unit_size; /* 0 if all the origins are set; otherwise see origins.h */
        size_t index;     /* the first character from here on has this origin: */
        uint64_t origin;
    } lazy_origins;
    const hf_encoding *encoding; /* that it was decoded from, or null */
    hf_backlog encoded;      /* if it is to be rewritten, the file's own bytes for text[from, to) */
    uint64_t encoded_offset; /* of those in the file */
    hf_record_list records;
    hf_written_list written;
    bool starts_mid_line, ends_mid_line;
    hf_extent cut;
    bool is_last;
    bool has_dropped_bom;   /* which is all that comes before its cut */
    bool is_unterminated;   /* its last terminator was added */
    bool is_binary;         /* from its start, so none of its lines is delivered */
    size_t final_nul;       /* the index of one that the file was cut short for, or SIZE_MAX */
    uint64_t first_invalid; /* the offset of a byte that could not be decoded, or HF_UNKNOWN */

    /* In a sparse file. */
    uint64_t hole_end; /* if all of the block lies in a hole, the offset in the file of its end */
    uint64_t repeats;  /* so many blocks after it are just like it, and are not read */

    /* Why the file ended early after this block, if it did. */
    int error; /* an errno value */
    bool line_is_too_long;
    const hf_fault *fault;

    /* The memory is used again for one block after another. */
    uint8_t *memory;
    size_t capacity, text_start;
    uint64_t *origin_memory;
    size_t origin_capacity;
} hf_block;

/* Empties the block, for text that starts at this offset. */
void hf_block_begin(hf_block *block, uint64_t offset);

/* Makes room for `size` bytes of text, and keeps what it holds. Returns false if memory ran out. An
 * empty block's text is put `skew` bytes into a page, so that reading into it never takes the
 * slow way that source.c describes. */
bool hf_block_reserve(hf_block *block, size_t size, size_t skew);

/* Makes the backlog's bytes the block's text, and leaves it empty, in the memory of the block. */
void hf_block_swap_text(hf_block *block, hf_backlog *text);

/* Gives the block origins, with room for as many as its text can have. */
bool hf_block_reserve_origins(hf_block *block);

/* Makes the block an empty last one, because memory ran out. */
void hf_block_give_up(hf_block *block);

/* Where the text that a matcher may see begins. A whole line needs nothing before it, and the byte
 * before the first line may not have been read. */
static inline size_t hf_block_visible_start(const hf_block *block) {
    return block->starts_mid_line ? 0 : block->from;
}

/* Whether the file, which has no lines, ends with the block. An empty match can lie there. */
static inline bool hf_block_owns_end(const hf_block *block, const hf_query *query) {
    return query->unit == HF_UNIT_TEXT && block->is_last && block->starts_mid_line &&
           !block->ends_mid_line;
}

/* Scans for matches that start in text[from, to). Their offsets count from the visible start. */
hf_status hf_block_scan(const hf_block *block, const hf_query *query, const hf_matcher *matcher,
                        size_t from, size_t to, hf_callback callback, void *context);

/* Gives back the memory that a very long line made it take. */
void hf_block_trim(hf_block *block, size_t usual_size);
void hf_block_free(hf_block *block);

#endif
