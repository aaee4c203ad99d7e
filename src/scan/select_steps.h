/* What select.c and select_context.c share. Nothing else includes this. */
#ifndef HF_SCAN_SELECT_STEPS_H
#define HF_SCAN_SELECT_STEPS_H

#include "scan/select.h"

/* ---- Steps and counts ---- */

static inline void run_out_of_memory(hf_selector *selector) {
    selector->is_out_of_memory = true;
    selector->delivers = false;
}

/* Returns the step, for any further fields, or null if memory ran out. */
static inline hf_step *add_step(hf_selector *selector, hf_step_kind kind, size_t start, size_t end,
                                uint64_t number) {
    hf_selection *selection = &selector->work->selection;
    if (selector->is_out_of_memory ||
        !HF_RESERVE(selection->steps, selection->capacity, selection->count + 1)) {
        run_out_of_memory(selector);
        return NULL;
    }
    hf_step *step = &selection->steps[selection->count++];
    *step = (hf_step){start, end, number, kind, .is_first = !selector->has_delivered};
    selector->has_delivered |= kind != HF_STEP_GAP;
    return step;
}

/* Extends the last step instead, if this one goes on where that ends. */
HF_INLINE void add_run(hf_selector *selector, hf_step_kind kind, size_t start, size_t end,
                       uint64_t number, bool is_context) {
    hf_selection *selection = &selector->work->selection;
    hf_step *step = selection->count ? &selection->steps[selection->count - 1] : NULL;
    if (step && step->kind == kind && step->end == start && step->is_context == is_context)
        step->end = end;
    else if ((step = add_step(selector, kind, start, end, number)))
        step->is_context = is_context;
}

/* The number of the line that has so many terminators before it in the block. */
static inline uint64_t line_number(const hf_selector *selector, uint64_t index) {
    return selector->lines_before + index + 1;
}

/* `end` is the index in the block after the last of them. */
static inline void count_selected(hf_selector *selector, uint64_t count, size_t end) {
    if (count == 0 || selector->wanted == 0)
        return;
    selector->selected += count;
    if (selector->wanted != HF_NO_LIMIT)
        selector->wanted -= count < selector->wanted ? count : selector->wanted;
    selector->selected_to = selector->work->block.offset + end;
    selector->binary_matched |= selector->is_binary && hf_goal_delivers(selector->rules->goal);
}

/* The index of the terminator of the line at `start`, or `to` if there is none before that. */
static inline size_t end_of_line(const hf_selector *selector, size_t start, size_t to) {
    const uint8_t *text = selector->work->block.text;
    return hf_after_first(text, start, to, selector->rules->terminator, to + 1) - 1;
}

/* ---- Binary files ---- */

static inline void turn_binary(hf_selector *selector) {
    selector->is_binary = true;
    selector->after_left = 0;
    if (selector->rules->binary == HF_BINARY_SKIP)
        selector->wanted = 0;
    else if (selector->delivers && selector->wanted > 1)
        selector->wanted = 1; /* one more selected line is all that there is left to tell */
    selector->delivers = false;
}

/* For a NUL in a line that is about to be delivered. Returns whether that is held back. */
static inline bool meet_nul(hf_selector *selector, uint64_t offset) {
    if (selector->late_nul == HF_UNKNOWN)
        selector->late_nul = offset;
    if (selector->rules->binary != HF_BINARY_DELIVER)
        turn_binary(selector);
    return selector->is_binary;
}

/* Looks for a NUL in the text, which is at `offset`. Returns the size of the whole lines that may
 * be delivered. */
static inline size_t stop_at_nul(hf_selector *selector, const uint8_t *text, size_t size,
                                 uint64_t offset) {
    size_t after = selector->delivers ? hf_after_first(text, 0, size, '\0', 0) : 0;
    return after && meet_nul(selector, offset + after - 1)
               ? hf_after_last(text, 0, after - 1, selector->rules->terminator, 0)
               : size;
}

static inline void stop_at_nul_of(hf_selector *selector, const hf_long_line *line) {
    if (selector->delivers && line->first_nul != HF_UNKNOWN)
        meet_nul(selector, line->first_nul);
}

/* ---- Context ---- */

/* For the whole lines text[start, end), which have `index` terminators before them. */
void hf_add_context_of_block(hf_selector *selector, size_t start, size_t end, uint64_t index);

/* The line must last until it is delivered. */
void hf_add_long_line(hf_selector *selector, const hf_long_line *line, uint64_t number,
                      bool is_context);

void hf_add_long_context(hf_selector *selector, const hf_long_line *line, uint64_t number);

/* Delivers what comes before a selected line: a gap, and leading context. The line is at `offset`,
 * and starts at the cursor unless it is a long one that ends there. */
void hf_add_leading_context(hf_selector *selector, uint64_t offset);

/* At a block's end, keeps the lines that a later one may need before it. */
void hf_remember_context(hf_selector *selector);

#endif
