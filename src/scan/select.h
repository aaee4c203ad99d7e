/* Takes the findings of one file in order, and decides what is counted and what is delivered. All
 * that depends on earlier text is here: line numbers, inverting, max_count, context, and where a
 * file turns binary. */
#ifndef HF_SCAN_SELECT_H
#define HF_SCAN_SELECT_H

#include "scan/file_tally.h"
#include "scan/rules.h"
#include "scan/selection.h"

typedef struct {
    const hf_select_rules *rules;

    uint64_t selected, matches, groups;
    uint64_t wanted;       /* lines that may still be selected */
    uint64_t selected_to;  /* the offset after the last selected line */
    bool delivers;         /* lines are being delivered */
    bool has_delivered;    /* one has been */
    bool is_binary;        /* lines would be delivered, but the file has turned out binary */
    bool binary_matched;   /* a line was selected after that */
    bool is_out_of_memory; /* so some steps are missing */
    uint64_t late_nul;     /* the offset of the NUL that made it binary, if not at its start;
                            * or HF_UNKNOWN */
    uint64_t delivered_to; /* the offset after the last line delivered */
    uint64_t last_number;  /* of that line, if only the gaps are wanted */
    uint64_t after_left;   /* lines of trailing context that are still owed */
    uint64_t lines_before; /* the current block */
    hf_history history;
    uint64_t replaced_to; /* the offset after the last match that was delivered */
    hf_file_tally tally;

    /* Within the current block. */
    hf_work *work;                            /* null between blocks */
    uint64_t selected_before, matches_before; /* it */
    size_t finding_index;                     /* of the one that is being taken */
    size_t cursor;                            /* the text before this has been dealt with */
    uint64_t line_index; /* terminators before the cursor, if lines are numbered */
    size_t line_start;   /* of the line that matches now belong to */
    bool line_is_selected;
    bool has_counted_ahead; /* `selected` includes all the rest of the block */

    /* A long line that goes on into the next block. */
    struct {
        bool has_matched, is_selected, has_nul;
        uint64_t start, first_nul; /* offsets */
    } open_line;
    hf_long_line long_line; /* the same, where blocks set the parts of such lines aside */
    uint64_t resume;        /* the offset after the last match */
    uint64_t clear_to;      /* the current line has no NUL before this offset */
} hf_selector;

void hf_selector_begin(hf_selector *selector, const hf_select_rules *rules);
void hf_selector_free(hf_selector *selector);

/* Where the search of the next block must start, given the matches before it. */
size_t hf_selector_resume(const hf_selector *selector, const hf_block *block);

/* Adds steps for the findings to the selection. A block's findings may come in several parts, and
 * after the last part the block is ended. */
void hf_select_findings(hf_selector *selector, hf_work *work);
void hf_select_end_block(hf_selector *selector);

/* After a block has been ended: whether more blocks just like it could only add to the counts, by
 * as much as it did. */
bool hf_selector_can_repeat(const hf_selector *selector, const hf_block *block);

/* Whether no more text can change the result. */
bool hf_selector_is_done(const hf_selector *selector);

#endif
