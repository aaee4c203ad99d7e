/* A block is the unit of work: a piece of one input, and what was found in it. */
#ifndef CLI_READ_BLOCK_H
#define CLI_READ_BLOCK_H

#include "common/base.h"

typedef enum {
    FOUND_LINE,    /* a matching line, or this block's part of it, without its terminator */
    FOUND_MATCH,   /* in the line before it, if there are lines */
    FOUND_COUNTED, /* whole lines, or occurrences, that were only counted */
} finding_kind;

typedef struct {
    size_t start, end;
    /* For a line, the terminators before it in the block, if lines are numbered. For a match, its
     * pattern. For counted lines, the count. */
    uint32_t value;
    finding_kind kind;
} finding;

/* The part of a sequence that is in a block. */
typedef struct {
    size_t start, end;
    uint64_t position; /* of `start` in the sequence */
    size_t id_at, id_size;
    bool is_protein;
} sequence_record;

typedef struct {
    sequence_record *items;
    size_t count, capacity;
    char *ids;
    size_t id_bytes, id_capacity;
} record_list;

typedef struct block {
    uint8_t *memory;
    size_t capacity, text_start;
    uint64_t *origin_memory;
    size_t origin_capacity;

    /* Filled by reading. The block owns text[from, to); the rest of text[0, size) is context. A
     * block begins and ends with a line, unless the line is long and need not be printed. */
    uint8_t *text;
    size_t size, from, to;
    uint64_t offset;        /* of text[0] in the input */
    uint64_t lines_skipped; /* if the text before it was not read: how many lines that has */
    bool starts_mid_line, ends_mid_line;
    uint64_t *origins; /* for decoded text whose offsets are shown, each byte's in the file */
    bool last;
    bool unterminated;   /* the last terminator was added */
    bool binary;         /* NULs were taken for line ends */
    int error;           /* an errno value that ended the input after this block */
    const char *fault;   /* or some other cause */
    uint64_t fault_line; /* or 0 */
    record_list records;

    /* Filled by searching. */
    size_t resume; /* where matches may start: past `from` if an earlier match reaches in */
    finding *findings;
    size_t finding_count, finding_capacity;
    uint64_t terminators; /* if lines are numbered */
    bool has_nul;         /* false if no line to be printed can hold one */
    unsigned holds;       /* for hints on the encoding */
    hf_status status;
} block;

/* Makes room for `size` bytes of text, keeping the first `kept`. Returns false if memory ran out.
 * A new text is placed `skew` bytes into a page: copying is fastest between equal alignments. */
bool block_reserve(block *piece, size_t size, size_t kept, size_t skew);

/* Gives the block origins, with room for as many as its text may be. */
bool block_reserve_origins(block *piece);

/* A whole line needs no context, and the byte before the first line may not have been read. */
static inline size_t block_context_start(const block *piece) {
    return piece->starts_mid_line ? 0 : piece->from;
}

/* Scans for matches that start in text[from, to). Their offsets count from block_context_start. */
hf_status block_scan(const block *piece, const hf_matcher *matcher, size_t from, size_t to,
                     hf_callback callback, void *context);

/* Called when the block holds as many findings as it may. It empties them, or returns false to
 * end the search. */
typedef bool findings_drain(void *context, block *piece);

/* These return whether the search is to go on. */
bool block_make_room_for_finding(block *piece, findings_drain *drain, void *context);
bool block_keep_count(block *piece, size_t from, size_t to, uint64_t count, findings_drain *drain,
                      void *context);

static inline bool block_keep(block *piece, finding found, findings_drain *drain, void *context) {
    if (piece->finding_count == piece->finding_capacity &&
        !block_make_room_for_finding(piece, drain, context))
        return false;
    piece->findings[piece->finding_count++] = found;
    return true;
}

/* Gives back what a very long line made it take. */
void block_trim(block *piece, size_t usual_size);
void block_free(block *piece);

#endif
