/* Chooses the lines around the selected ones, and the gaps between their groups. */
#include "scan/origins.h"
#include "scan/select_steps.h"

/* Delivers the step's whole lines as context, as far as they are text. They lie at `lines`, which
 * is at `offset` in the file. */
HF_INLINE void add_context(hf_selector *selector, hf_step step, const uint8_t *lines,
                           uint64_t offset) {
    if (!selector->delivers)
        return;
    size_t size = step.end - step.start;
    if (hf_watches_for_nul(selector->rules) &&
        (step.kind != HF_STEP_LINES || selector->work->findings.may_have_nul))
        size = stop_at_nul(selector, lines, size, offset);
    if (size == 0)
        return;
    step.end = step.start + size;
    step.is_context = true;
    add_run(selector, step);
    selector->delivered_to = offset + size;
}

void hf_add_context_of_block(hf_selector *selector, size_t start, size_t end, uint64_t index) {
    const hf_block *block = &selector->work->block;
    hf_step step = {start, end, line_number(selector, index), .kind = HF_STEP_LINES};
    add_context(selector, step, block->text + start, block->offset + start);
}

void hf_add_long_line(hf_selector *selector, const hf_long_line *line, uint64_t number,
                      bool is_context) {
    add_step(selector, (hf_step){.number = number,
                                 .kind = HF_STEP_LONG_LINE,
                                 .is_context = is_context,
                                 .long_line = line});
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
            add_context(selector, step, earlier->text + step.start, step.offset);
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
        add_step(selector, (hf_step){.kind = HF_STEP_GAP});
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
