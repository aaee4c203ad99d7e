/* Chooses the lines around the selected ones, and the gaps between their groups. */
#include "scan/origins.h"
#include "scan/select_steps.h"

/* Returns the size of as many of these whole lines as are text, and can be delivered as context. */
static inline size_t take_context(hf_selector *selector, const uint8_t *lines, size_t size,
                                  uint64_t offset, bool may_have_nul) {
    if (!selector->delivers)
        return 0;
    size = may_have_nul ? stop_at_nul(selector, lines, size, offset) : size;
    if (size > 0)
        selector->delivered_to = offset + size;
    return size;
}

void hf_add_context_of_block(hf_selector *selector, size_t start, size_t end, uint64_t index) {
    const hf_work *work = selector->work;
    size_t size = take_context(selector, work->block.text + start, end - start,
                               work->block.offset + start, work->findings.may_have_nul);
    if (size > 0)
        add_run(selector, HF_STEP_LINES, start, start + size, line_number(selector, index), true);
}

static void add_earlier_lines(hf_selector *selector, const hf_step *lines) {
    size_t size =
        take_context(selector, selector->work->selection.earlier.text + lines->start,
                     lines->end - lines->start, lines->offset, hf_watches_for_nul(selector->rules));
    hf_step *step = size ? add_step(selector, HF_STEP_EARLIER_LINES, lines->start,
                                    lines->start + size, lines->number)
                         : NULL;
    if (step) {
        step->is_context = true;
        step->offset = lines->offset;
    }
}

void hf_add_long_line(hf_selector *selector, const hf_long_line *line, uint64_t number,
                      bool is_context) {
    hf_step *step = add_step(selector, HF_STEP_LONG_LINE, 0, 0, number);
    if (step) {
        step->is_context = is_context;
        step->long_line = line;
    }
}

void hf_add_long_context(hf_selector *selector, const hf_long_line *line, uint64_t number) {
    stop_at_nul_of(selector, line);
    if (!selector->delivers)
        return;
    hf_add_long_line(selector, line, number, true);
    selector->delivered_to = line->offset + line->size + 1;
}

/* The selection takes the history over, as the lines must last until they are delivered. */
static void add_context_of_history(hf_selector *selector) {
    hf_history *earlier = &selector->work->selection.earlier;
    assert(earlier->count == 0);
    *earlier = selector->history;
    selector->history = (hf_history){0};
    hf_step step = {earlier->start, .number = line_number(selector, 0) - earlier->count,
                    .kind = HF_STEP_EARLIER_LINES, .offset = earlier->offset};
    for (size_t i = earlier->first_long;; i++) {
        const hf_long_line *line = i < earlier->long_end ? &earlier->long_lines[i] : NULL;
        step.end = line ? step.start + (size_t)(line->offset - step.offset) : earlier->end;
        if (step.end > step.start) {
            add_earlier_lines(selector, &step);
            step.number += hf_memcount(earlier->text + step.start, step.end - step.start,
                                       selector->rules->terminator);
        }
        if (!line)
            return;
        hf_add_long_context(selector, line, step.number++);
        step.start = step.end;
        step.offset = line->offset + line->size + 1;
    }
}

/* Moves *start back over as many undelivered lines as leading context may have. Returns how many
 * the block had, and keeps only enough of the history to make up the rest. */
static uint64_t step_back(hf_selector *selector, size_t *start) {
    const hf_select_rules *rules = selector->rules;
    const hf_block *block = &selector->work->block;
    size_t floor = block->from;
    if (selector->delivered_to > block->offset + floor)
        floor = (size_t)(selector->delivered_to - block->offset);
    uint64_t count = 0;
    for (; count < rules->before && floor < *start; count++)
        *start = hf_after_last(block->text, floor, *start - 1, rules->terminator, floor);
    hf_history_keep_last(&selector->history, *start == block->from ? rules->before - count : 0,
                         rules->terminator);
    return count;
}

static void begin_or_extend_group(hf_selector *selector, bool adjoins_last) {
    bool has_gap = selector->groups > 0 && !adjoins_last;
    if (has_gap)
        add_step(selector, HF_STEP_GAP, 0, 0, 0);
    selector->groups += has_gap || selector->groups == 0;
}

void hf_add_leading_context(hf_selector *selector, uint64_t offset) {
    if (selector->rules->has_only_gaps) {
        uint64_t number = line_number(selector, selector->line_index);
        begin_or_extend_group(selector,
                              number - selector->last_number - 1 <= selector->rules->widest_bridge);
        selector->last_number = number;
        return;
    }
    size_t start = selector->cursor;
    uint64_t count = step_back(selector, &start);
    uint64_t first_offset =
        selector->history.count ? selector->history.offset : offset - (selector->cursor - start);
    begin_or_extend_group(selector, first_offset == selector->delivered_to);
    if (selector->history.count > 0)
        add_context_of_history(selector);
    if (count > 0)
        hf_add_context_of_block(selector, start, selector->cursor, selector->line_index - count);
}

void hf_remember_context(hf_selector *selector) {
    hf_block *block = &selector->work->block;
    size_t start = block->to;
    uint64_t count = step_back(selector, &start);
    hf_need_origins(block, start, block->to);
    if (count > 0 && !hf_history_add(&selector->history, block, start, count))
        run_out_of_memory(selector);
}
