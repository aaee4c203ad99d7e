/* What is to be delivered of one block, as a list of steps.
 *
 * Selecting depends on all the text before, so it is done in order, by one thread at a time. It
 * only writes these steps. Following them needs nothing but the block, so any thread can do that.
 */
#ifndef HF_SCAN_SELECTION_H
#define HF_SCAN_SELECTION_H

#include "scan/findings.h"
#include "scan/history.h"

typedef enum {
    HF_STEP_FINDINGS,      /* findings [start, end) are selected lines and their matches */
    HF_STEP_REST_OF_LINE,  /* text[start, end) goes on with a line that matched in an earlier block
                            */
    HF_STEP_LINES,         /* text[start, end) is whole lines with their terminators */
    HF_STEP_EARLIER_LINES, /* the same, but in the text of `earlier` */
    HF_STEP_LONG_LINE,     /* a line that must be read again */
    HF_STEP_GAP,           /* the next line does not follow the last one */
    HF_STEP_OCCURRENCES,   /* findings [start, end) are occurrences, or whole records */
    HF_STEP_REST_OF_BLOCK, /* in a rewritten text, what follows the block's last match */
} hf_step_kind;

typedef struct {
    size_t start, end;
    uint64_t number; /* of its first line; for findings, of the block's first line */
    hf_step_kind kind;
    bool is_context;
    bool is_first; /* it begins with the first line or occurrence of the file's results */
    union {
        uint64_t offset; /* of earlier lines, in the file's text */
        const hf_long_line *long_line;
    };
} hf_step;

/* It starts zeroed, and is used again for one block after another. */
typedef struct {
    hf_step *steps;
    size_t count, capacity;
    hf_history earlier;     /* context from before the block */
    hf_long_line long_line; /* that ends in the block */
    uint64_t column;        /* how much of the block's first line came before the block */
    size_t copied_to; /* in a rewritten text, the index up to which the block has been dealt with */

    /* The line that is being delivered. If the findings come in several parts, it stays open from
     * one list of steps to the next. */
    hf_line line;
    bool line_is_open;
    hf_match *matches; /* of that line, if they are gathered */
    size_t match_capacity;
} hf_selection;

/* A block, and all that is made of it on its way to the sink. */
typedef struct {
    hf_block block;
    hf_findings findings;
    hf_selection selection;
} hf_work;

static inline void hf_selection_clear(hf_selection *selection) {
    selection->count = 0;
    if (selection->earlier.count)
        hf_history_free(&selection->earlier);
}

static inline void hf_work_free(hf_work *work) {
    hf_block_free(&work->block);
    hf_findings_free(&work->findings);
    free(work->selection.steps);
    free(work->selection.matches);
    hf_history_free(&work->selection.earlier);
}

#endif
