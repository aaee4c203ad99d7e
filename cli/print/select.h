/* Takes one input's findings in order, and decides what is counted and printed. All that depends
 * on earlier text is here: line numbers, -v, -m, context, and where a file turns binary. */
#ifndef CLI_PRINT_SELECT_H
#define CLI_PRINT_SELECT_H

#include "print/history.h"
#include "read/block.h"

typedef struct {
    const query *search;
    formatter format;

    uint64_t selected, matches;
    uint64_t wanted;       /* lines that may still be selected */
    uint64_t selected_to;  /* the offset after the last selected line */
    bool printing;         /* lines are being printed */
    bool binary;           /* they would be, but the file has turned out binary */
    bool binary_matched;   /* and a line was selected after that */
    uint64_t late_nul;     /* the offset of the NUL that made it so, if not at its start */
    bool has_group;        /* the input has printed a group of lines */
    uint64_t printed_to;   /* the offset after the last line printed */
    uint64_t after_left;   /* lines of trailing context still owed */
    uint64_t lines_before; /* this block */
    history past;

    /* Within the current block. */
    const block *piece;
    size_t cursor;       /* the text before this has been dealt with */
    uint64_t line_index; /* terminators before the cursor, if lines are numbered */
    size_t line_start;   /* of the line that matches now belong to */
    bool line_taken;     /* that line was selected */
    bool line_begun;     /* and the formatter has begun it */

    /* A long line that goes on into the next block. */
    bool open_matched, open_taken, open_has_nul;
    uint64_t open_start;
    uint64_t resume;   /* the offset after the last match */
    uint64_t clear_to; /* the current line has no NUL before this offset */
} selector;

/* The formatter has been set up. */
void select_begin(selector *lines, const query *search);
void select_free(selector *lines);

/* Where the search of the next block must start, given the matches before it. */
size_t select_resume(const selector *lines, const block *piece);

/* A block's findings may come in several parts. */
void select_findings(selector *lines, const block *piece);
void select_end_block(selector *lines, const block *piece);

/* Whether no more text can change the result. */
bool select_is_done(const selector *lines);

#endif
