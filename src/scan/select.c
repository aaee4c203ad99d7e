#include "scan/select.h"

void hf_selector_begin(hf_selector *selector, const hf_select_rules *rules) {
    *selector = (hf_selector){
        .rules = rules, .wanted = rules->max_count, .delivers = hf_goal_delivers(rules->goal)};
    if (rules->goal == HF_GOAL_ANY && selector->wanted > 1)
        selector->wanted = 1;
}

void hf_selector_free(hf_selector *selector) {
    hf_history_free(&selector->history);
}

bool hf_selector_is_done(const hf_selector *selector) {
    const hf_select_rules *rules = selector->rules;
    /* The rest of a long line may hold matches, and a descriptor is left after its end. */
    bool needs_rest = selector->open_line.is_selected && rules->max_count != HF_NO_LIMIT &&
                      (selector->delivers || hf_goal_counts(rules->goal));
    return selector->wanted == 0 && selector->after_left == 0 && !needs_rest;
}

size_t hf_selector_resume(const hf_selector *selector, const hf_block *block) {
    return selector->resume > block->offset + block->from
               ? (size_t)(selector->resume - block->offset)
               : block->from;
}

/* ---- Steps and counts ---- */

static void run_out_of_memory(hf_selector *selector) {
    selector->is_out_of_memory = true;
    selector->delivers = false;
}

static inline void add_step(hf_selector *selector, hf_step step) {
    hf_selection *selection = &selector->work->selection;
    if (selector->is_out_of_memory ||
        !HF_RESERVE(selection->steps, selection->capacity, selection->count + 1)) {
        run_out_of_memory(selector);
        return;
    }
    step.is_first = !selector->has_delivered;
    selector->has_delivered |= step.kind != HF_STEP_GAP;
    selection->steps[selection->count++] = step;
}

/* Extends the last step instead, if this one goes on where that ends. */
static inline void add_run(hf_selector *selector, hf_step step) {
    hf_selection *selection = &selector->work->selection;
    hf_step *last = selection->count ? &selection->steps[selection->count - 1] : NULL;
    if (last && last->kind == step.kind && last->end == step.start &&
        last->is_context == step.is_context)
        last->end = step.end;
    else
        add_step(selector, step);
}

/* The number of the line that has so many terminators before it in the block. */
static inline uint64_t line_number(const hf_selector *selector, uint64_t index) {
    return selector->lines_before + index + 1;
}

/* `end` is the index in the block after the last of them. */
static void count_selected(hf_selector *selector, uint64_t count, size_t end) {
    if (count == 0 || selector->wanted == 0)
        return;
    selector->selected += count;
    if (selector->wanted != HF_NO_LIMIT)
        selector->wanted -= count < selector->wanted ? count : selector->wanted;
    selector->selected_to = selector->work->block.offset + end;
    selector->binary_matched |= selector->is_binary && hf_goal_delivers(selector->rules->goal);
}

/* The index of the terminator of the line at `start`, or `to` if there is none before that. */
static size_t end_of_line(const hf_selector *selector, size_t start, size_t to) {
    const uint8_t *text = selector->work->block.text;
    return hf_after_first(text, start, to, selector->rules->terminator, to + 1) - 1;
}

/* ---- Binary files ---- */

static void turn_binary(hf_selector *selector) {
    selector->is_binary = true;
    selector->after_left = 0;
    if (selector->rules->binary == HF_BINARY_SKIP)
        selector->wanted = 0;
    else if (selector->delivers && selector->wanted > 1)
        selector->wanted = 1; /* one more selected line is all that there is left to tell */
    selector->delivers = false;
}

/* Turns the file binary if the text, which is at `offset`, holds a NUL. Returns the size of the
 * whole lines before that NUL, or else all of the size. */
static size_t stop_at_nul(hf_selector *selector, const uint8_t *text, size_t size,
                          uint64_t offset) {
    const uint8_t *nul = selector->delivers ? memchr(text, '\0', size) : NULL;
    if (!nul)
        return size;
    selector->late_nul = offset + (size_t)(nul - text);
    turn_binary(selector);
    return hf_after_last(text, 0, (size_t)(nul - text), selector->rules->terminator, 0);
}

/* Whether the match's line holds a NUL before the match, or in the 32 KiB after it. If so, that is
 * the file's late NUL. */
static bool find_nul_near(hf_selector *selector, const hf_finding *match) {
    const hf_block *block = &selector->work->block;
    if (selector->open_line.has_nul && selector->line_start == block->from) {
        selector->late_nul = selector->open_line.first_nul;
        return true;
    }
    size_t from = selector->line_start;
    if (selector->clear_to > block->offset + from)
        from = (size_t)(selector->clear_to - block->offset);
    size_t to =
        end_of_line(selector, from, hf_min(match->end + HF_BINARY_SNIFF_BYTES, block->size));
    if (!selector->work->findings.may_have_nul || from >= to)
        return false;
    selector->clear_to = block->offset + to;
    const uint8_t *nul = memchr(block->text + from, '\0', to - from);
    if (nul)
        selector->late_nul = block->offset + (size_t)(nul - block->text);
    return nul != NULL;
}

/* ---- Context ---- */

/* Delivers the step's whole lines as context, as far as they are text. They lie at `lines`, which
 * is at `offset` in the file. */
static void add_context(hf_selector *selector, hf_step step, const uint8_t *lines,
                        uint64_t offset) {
    if (!selector->delivers)
        return;
    size_t size = step.end - step.start;
    if (hf_watches_for_nul(selector->rules))
        size = stop_at_nul(selector, lines, size, offset);
    if (size == 0)
        return;
    step.end = step.start + size;
    step.is_context = true;
    add_run(selector, step);
    selector->delivered_to = offset + size;
}

static void add_context_of_block(hf_selector *selector, size_t start, size_t end, uint64_t index) {
    const hf_block *block = &selector->work->block;
    hf_step step = {start, end, line_number(selector, index), .kind = HF_STEP_LINES};
    add_context(selector, step, block->text + start, block->offset + start);
}

/* The selection takes the history over, as the lines must last until they are delivered. */
static void add_context_of_history(hf_selector *selector) {
    hf_history *earlier = &selector->work->selection.earlier;
    assert(!earlier->text);
    *earlier = selector->history;
    selector->history = (hf_history){0};
    hf_step step = {earlier->start, earlier->end, line_number(selector, 0) - earlier->count,
                    .kind = HF_STEP_EARLIER_LINES};
    add_context(selector, step, earlier->text + earlier->start, earlier->offset);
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

/* Delivers what comes before the selected line at the cursor: a gap, and leading context. */
static void add_leading_context(hf_selector *selector) {
    size_t start = selector->cursor;
    uint64_t count = step_back(selector, &start);
    uint64_t first_offset =
        selector->history.count ? selector->history.offset : selector->work->block.offset + start;
    bool has_gap = selector->groups > 0 && first_offset != selector->delivered_to;
    if (has_gap)
        add_step(selector, (hf_step){.kind = HF_STEP_GAP});
    selector->groups += has_gap || selector->groups == 0;
    if (selector->history.count > 0)
        add_context_of_history(selector);
    if (count > 0)
        add_context_of_block(selector, start, selector->cursor, selector->line_index - count);
}

/* Passes over unselected lines up to `to`, and delivers those that are owed as trailing context. */
static inline void pass_lines(hf_selector *selector, size_t to) {
    size_t start = selector->cursor, end = start;
    uint64_t index = selector->line_index;
    for (; selector->after_left > 0 && end < to; selector->after_left--, selector->line_index++)
        end = end_of_line(selector, end, to) + 1;
    if (end > start)
        add_context_of_block(selector, start, end, index);
    selector->cursor = to;
}

static void remember_context(hf_selector *selector) {
    const hf_block *block = &selector->work->block;
    size_t start = block->to;
    uint64_t count = step_back(selector, &start);
    if (count > 0 && !hf_history_add(&selector->history, block, start, count))
        run_out_of_memory(selector);
}

/* ---- Selected lines ---- */

/* Delivers the finding that is being taken. */
static inline void add_finding(hf_selector *selector) {
    size_t index = selector->finding_index;
    add_run(selector,
            (hf_step){index, index + 1, line_number(selector, 0), .kind = HF_STEP_FINDINGS});
}

/* Delivers the selected line that runs from the cursor to `end`. */
static inline void add_line(hf_selector *selector, size_t end) {
    const hf_select_rules *rules = selector->rules;
    uint64_t number = line_number(selector, selector->line_index);
    if (!rules->invert)
        add_finding(selector);
    else if (rules->goal == HF_GOAL_LINES) /* a sink that wants only matches has no use for it */
        add_run(selector, (hf_step){selector->cursor, end + 1, number, .kind = HF_STEP_LINES});
    selector->delivered_to = selector->work->block.offset + end + 1;
}

/* Selects the line from the cursor to `end`. */
static inline void take_line(hf_selector *selector, size_t end) {
    const hf_select_rules *rules = selector->rules;
    const hf_block *block = &selector->work->block;
    size_t start = selector->cursor;
    if (selector->delivers && rules->has_context)
        add_leading_context(selector);
    if (selector->work->findings.may_have_nul && rules->goal == HF_GOAL_LINES)
        stop_at_nul(selector, block->text + start, end - start, block->offset + start);
    selector->line_is_selected = selector->wanted > 0;
    count_selected(selector, 1, end + 1);
    if (selector->delivers) {
        add_line(selector, end);
        selector->after_left = rules->after;
    }
}

/* In an inverted search, selects the lines up to `to` all at once if nothing tells them apart. */
static bool take_all_lines(hf_selector *selector, size_t to) {
    const hf_select_rules *rules = selector->rules;
    bool delivers = selector->delivers && rules->goal == HF_GOAL_LINES;
    if (rules->max_count != HF_NO_LIMIT || rules->has_context ||
        (delivers && selector->work->findings.may_have_nul))
        return false;
    const hf_block *block = &selector->work->block;
    uint64_t count = 0;
    if (!selector->has_counted_ahead) {
        /* Counting short runs of lines is slow. If no line needs its number, the rest of the block
         * is counted in one go, and each matching line is taken off again later. */
        selector->has_counted_ahead = delivers && !rules->numbers_lines;
        size_t end = selector->has_counted_ahead ? block->to : to;
        count =
            hf_memcount(block->text + selector->cursor, end - selector->cursor, rules->terminator);
        count_selected(selector, count, end);
    }
    if (delivers)
        add_line(selector, to - 1);
    selector->cursor = to;
    selector->line_index += count;
    return true;
}

static void take_each_line(hf_selector *selector, size_t to) {
    for (size_t end;
         selector->wanted > 0 && (end = end_of_line(selector, selector->cursor, to)) < to;) {
        take_line(selector, end);
        selector->cursor = end + 1;
        selector->line_index++;
    }
}

/* Deals with the text up to `to`, in which nothing matches. */
static inline void take_unmatched(hf_selector *selector, size_t to) {
    if (selector->rules->invert && selector->cursor < to && !take_all_lines(selector, to))
        take_each_line(selector, to);
    selector->line_is_selected = false;
    pass_lines(selector, to);
}

static void take_matching_line(hf_selector *selector, const hf_finding *line) {
    const hf_block *block = &selector->work->block;
    size_t next = hf_min(line->end + 1, block->to);
    if (line->start < selector->cursor)
        return; /* it is the rest of a line that an earlier block has dealt with */
    take_unmatched(selector, line->start);
    selector->selected -= selector->has_counted_ahead;
    selector->line_index = line->value;
    selector->line_start = line->start;
    if (!selector->rules->invert && selector->wanted > 0)
        take_line(selector, line->end);
    else
        pass_lines(selector, next);
    selector->open_line.has_matched = line->end == block->to;
    selector->open_line.is_selected = selector->open_line.has_matched && selector->line_is_selected;
    selector->cursor = next;
    selector->line_index = (uint64_t)line->value + 1;
}

static void take_match(hf_selector *selector, const hf_finding *match) {
    const hf_select_rules *rules = selector->rules;
    if (rules->query->matching.rule != HF_RULE_ALL)
        selector->resume = selector->work->block.offset + match->end;
    if (!selector->line_is_selected)
        return;
    selector->matches++;
    /* A line that may come in parts is never held whole, so it is checked match by match. */
    bool may_have_nul = selector->work->findings.may_have_nul || selector->open_line.has_nul;
    if (selector->delivers && may_have_nul && rules->goal == HF_GOAL_MATCHES &&
        find_nul_near(selector, match)) {
        turn_binary(selector);
        selector->binary_matched = rules->binary != HF_BINARY_SKIP;
        selector->wanted = 0;
    }
    if (selector->delivers)
        add_finding(selector);
}

static void take_counted_lines(hf_selector *selector, const hf_finding *counted) {
    take_unmatched(selector, counted->start);
    count_selected(selector, counted->value, counted->end);
    selector->matches += selector->rules->goal == HF_GOAL_MATCH_COUNT ? counted->value : 0;
    selector->cursor = counted->end;
}

/* ---- Blocks ---- */

/* Takes the first line of the block, which matched in an earlier one. */
static void continue_open_line(hf_selector *selector) {
    const hf_block *block = &selector->work->block;
    size_t end = end_of_line(selector, block->from, block->to);
    selector->line_is_selected = selector->open_line.is_selected;
    if (selector->line_is_selected)
        selector->selected_to = block->offset + end + 1;
    if (selector->line_is_selected && selector->delivers && block->from < block->to)
        add_step(selector, (hf_step){block->from, end, line_number(selector, 0),
                                     .kind = HF_STEP_REST_OF_LINE});
    selector->open_line.has_matched = end == block->to;
    selector->open_line.is_selected &= selector->open_line.has_matched;
    selector->cursor = hf_min(end + 1, block->to);
    selector->line_index = 1;
}

static void begin_block(hf_selector *selector, hf_work *work) {
    const hf_block *block = &work->block;
    selector->work = work;
    selector->cursor = selector->line_start = block->from;
    selector->line_index = 0;
    selector->has_counted_ahead = false;
    work->selection.column =
        block->starts_mid_line ? block->offset + block->from - selector->open_line.start : 0;
    if (block->lines_skipped) {
        selector->lines_before = block->lines_skipped;
        hf_history_keep_last(&selector->history, 0, selector->rules->terminator);
    }
    if (block->is_binary && !selector->is_binary)
        turn_binary(selector);
    if (selector->open_line.has_matched)
        continue_open_line(selector);
}

static void take_occurrences(hf_selector *selector, const hf_findings *findings) {
    size_t taken = 0;
    for (; taken < findings->count && selector->wanted > 0; taken++) {
        const hf_finding *finding = &findings->items[taken];
        count_selected(selector, finding->kind == HF_FOUND_COUNTED ? finding->value : 1,
                       finding->end);
    }
    if (selector->delivers && taken > 0)
        add_step(selector, (hf_step){0, taken, .kind = HF_STEP_OCCURRENCES});
    selector->matches = selector->selected;
}

void hf_select_findings(hf_selector *selector, hf_work *work) {
    const hf_findings *findings = &work->findings;
    assert(!selector->work || selector->work == work);
    if (!selector->work)
        begin_block(selector, work);
    if (selector->rules->query->unit != HF_UNIT_LINES) {
        take_occurrences(selector, findings);
        return;
    }
    for (size_t i = 0; i < findings->count; i++) {
        const hf_finding *finding = &findings->items[i];
        selector->finding_index = i;
        if (finding->kind == HF_FOUND_LINE)
            take_matching_line(selector, finding);
        else if (finding->kind == HF_FOUND_MATCH)
            take_match(selector, finding);
        else
            take_counted_lines(selector, finding);
    }
}

/* Notes where the line that goes on into the next block starts, and whether it has a NUL. */
static void note_open_line(hf_selector *selector) {
    const hf_block *block = &selector->work->block;
    size_t start = hf_after_last(block->text, block->from, block->to, selector->rules->terminator,
                                 block->from);
    bool had_nul = selector->open_line.has_nul && start == block->from;
    const uint8_t *nul = block->ends_mid_line && !had_nul && selector->work->findings.may_have_nul
                             ? memchr(block->text + start, '\0', block->to - start)
                             : NULL;
    selector->open_line.has_nul = block->ends_mid_line && (had_nul || nul);
    if (nul)
        selector->open_line.first_nul = block->offset + (size_t)(nul - block->text);
    if (start > block->from || !block->starts_mid_line)
        selector->open_line.start = block->offset + start;
}

void hf_select_end_block(hf_selector *selector) {
    const hf_work *work = selector->work;
    if (selector->rules->query->unit == HF_UNIT_LINES) {
        take_unmatched(selector, work->block.to);
        if (selector->delivers && selector->rules->before > 0)
            remember_context(selector);
        note_open_line(selector);
        selector->lines_before += work->findings.terminators;
    }
    selector->work = NULL;
}
