#include "scan/select.h"

#include "scan/select_steps.h"

void hf_selector_begin(hf_selector *selector, const hf_select_rules *rules) {
    *selector = (hf_selector){.rules = rules,
                              .wanted = rules->max_count,
                              .late_nul = HF_UNKNOWN,
                              .after_left = rules->passes_all ? HF_NO_LIMIT : 0,
                              .delivers = hf_goal_delivers(rules->goal)};
    if (rules->goal == HF_GOAL_ANY && selector->wanted > 1)
        selector->wanted = 1;
}

void hf_selector_free(hf_selector *selector) {
    hf_history_free(&selector->history);
    free(selector->tally.slots);
}

bool hf_selector_is_done(const hf_selector *selector) {
    const hf_select_rules *rules = selector->rules;
    /* The rest of a long line may hold matches, and a descriptor is left after its end. */
    bool needs_rest = selector->open_line.is_selected && rules->max_count != HF_NO_LIMIT &&
                      (selector->delivers || hf_goal_counts(rules->goal));
    return selector->wanted == 0 && selector->after_left == 0 && !needs_rest && !rules->rewriting;
}

size_t hf_selector_resume(const hf_selector *selector, const hf_block *block) {
    return selector->resume > block->offset + block->from
               ? (size_t)(selector->resume - block->offset)
               : block->from;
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

/* ---- Selected lines ---- */

/* Passes over unselected lines up to `to`, and delivers those that are owed as trailing context. */
static inline void pass_lines(hf_selector *selector, size_t to) {
    size_t start = selector->cursor, end = start;
    uint64_t index = selector->line_index;
    if (selector->rules->passes_all && selector->after_left > 0)
        end = hf_max(start, to);
    for (; selector->after_left > 0 && end < to; selector->after_left--, selector->line_index++)
        end = end_of_line(selector, end, to) + 1;
    if (end > start)
        hf_add_context_of_block(selector, start, end, index);
    selector->cursor = to;
}

/* Delivers the finding that is being taken. */
HF_INLINE void add_finding(hf_selector *selector) {
    size_t index = selector->finding_index;
    add_run(selector, HF_STEP_FINDINGS, index, index + 1, line_number(selector, 0), false);
}

/* Delivers the selected line that runs from the cursor to `end`. */
HF_INLINE void add_line(hf_selector *selector, size_t end) {
    const hf_select_rules *rules = selector->rules;
    uint64_t number = line_number(selector, selector->line_index);
    if (!rules->invert)
        add_finding(selector);
    else if (rules->goal == HF_GOAL_LINES) /* a sink that wants only matches has no use for it */
        add_run(selector, HF_STEP_LINES, selector->cursor, end + 1, number, false);
    selector->delivered_to = selector->work->block.offset + end + 1;
}

/* Selects the line from the cursor to `end`. */
static inline void take_line(hf_selector *selector, size_t end) {
    const hf_select_rules *rules = selector->rules;
    const hf_block *block = &selector->work->block;
    size_t start = selector->cursor;
    if (selector->delivers && rules->has_context)
        hf_add_leading_context(selector, block->offset + start);
    if (selector->work->findings.may_have_nul && rules->goal == HF_GOAL_LINES)
        stop_at_nul(selector, block->text + start, end - start, block->offset + start);
    selector->line_is_selected = selector->wanted > 0;
    count_selected(selector, 1, end + 1);
    if (selector->delivers) {
        add_line(selector, end);
        selector->after_left = rules->after;
    }
}

static bool selects_past_limit(const hf_selector *selector) {
    return selector->rules->selects_in_context && selector->wanted == 0 && selector->after_left > 0;
}

/* The same for a line that is owed as context after the last that may be selected. */
static void take_line_past_limit(hf_selector *selector, size_t end) {
    uint64_t after_left = selector->after_left - 1;
    selector->wanted = 1;
    take_line(selector, end);
    selector->after_left = selector->delivers ? after_left : 0;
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
    for (size_t end; (selector->wanted > 0 || selects_past_limit(selector)) &&
                     (end = end_of_line(selector, selector->cursor, to)) < to;) {
        if (selector->wanted > 0)
            take_line(selector, end);
        else
            take_line_past_limit(selector, end);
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
    else if (!selector->rules->invert && selects_past_limit(selector))
        take_line_past_limit(selector, line->end);
    else
        pass_lines(selector, next);
    selector->open_line.has_matched = line->end == block->to;
    selector->open_line.is_selected = selector->open_line.has_matched && selector->line_is_selected;
    selector->cursor = next;
    selector->line_index = (uint64_t)line->value + 1;
    if (selector->rules->query->spans_lines) {
        size_t further = hf_memcount(block->text + line->start, line->end - line->start,
                                     selector->rules->terminator);
        selector->line_index += further;
        if (selector->has_counted_ahead)
            selector->selected -= further;
        else if (selector->line_is_selected)
            selector->selected += further;
    }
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
    selector->replaced_to = selector->work->block.offset + match->end;
}

static void take_counted_lines(hf_selector *selector, const hf_finding *counted) {
    take_unmatched(selector, counted->start);
    count_selected(selector, counted->value, counted->end);
    selector->matches += selector->rules->goal == HF_GOAL_MATCH_COUNT ? counted->value : 0;
    selector->cursor = counted->end;
}

/* ---- Long lines whose parts were set aside ---- */

static void note_part(hf_selector *selector, const hf_line_part *part) {
    hf_long_line *line = &selector->long_line;
    line->terms |= part->terms;
    if (line->first_nul == HF_UNKNOWN && part->nul != SIZE_MAX)
        line->first_nul = selector->work->block.offset + part->nul;
}

static void begin_long_line(hf_selector *selector) {
    const hf_block *block = &selector->work->block;
    selector->long_line = (hf_long_line){.offset = block->offset + block->to,
                                         .anchor = block->anchor,
                                         .skipped = block->to,
                                         .first_nul = HF_UNKNOWN};
    note_part(selector, &selector->work->findings.tail);
}

static void select_long_line(hf_selector *selector, const hf_long_line *line) {
    const hf_select_rules *rules = selector->rules;
    if (selector->delivers && rules->has_context)
        hf_add_leading_context(selector, line->offset);
    if (rules->goal == HF_GOAL_LINES)
        stop_at_nul_of(selector, line);
    count_selected(selector, 1, selector->cursor);
    if (!selector->delivers)
        return;
    if (rules->goal == HF_GOAL_LINES)
        hf_add_long_line(selector, line, line_number(selector, 0), false);
    selector->delivered_to = line->offset + line->size + 1;
    selector->after_left = rules->after;
}

/* Takes the block's first part, and the whole line if that ends with it. */
static void continue_long_line(hf_selector *selector) {
    const hf_select_rules *rules = selector->rules;
    const hf_block *block = &selector->work->block;
    note_part(selector, &selector->work->findings.head);
    if (block->text[block->from - 1] != rules->terminator)
        return;
    hf_long_line *line = &selector->work->selection.long_line;
    *line = selector->long_line;
    line->size = block->offset + block->from - 1 - line->offset;
    line->is_unterminated = block->is_unterminated && block->from == block->cut.to;
    if (hf_line_passes(rules->query, line->terms) != rules->invert && selector->wanted > 0) {
        select_long_line(selector, line);
    } else if (selector->after_left > 0) {
        selector->after_left--;
        hf_add_long_context(selector, line, line_number(selector, 0));
    } else if (selector->delivers && rules->before > 0 &&
               !hf_history_add_long(&selector->history, line)) {
        run_out_of_memory(selector);
    }
    selector->lines_before++;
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
        add_step(selector, HF_STEP_REST_OF_LINE, block->from, end, line_number(selector, 0));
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
    selector->selected_before = selector->selected;
    selector->matches_before = selector->matches;
    work->selection.column =
        block->starts_mid_line ? block->offset + block->from - selector->open_line.start : 0;
    work->selection.copied_to = selector->replaced_to > block->offset + block->from
                                    ? (size_t)(selector->replaced_to - block->offset)
                                    : block->from;
    if (block->lines_skipped) {
        selector->lines_before = block->lines_skipped;
        hf_history_keep_last(&selector->history, 0, selector->rules->terminator);
    }
    if (block->is_binary && !selector->is_binary)
        turn_binary(selector);
    if (selector->open_line.has_matched)
        continue_open_line(selector);
    if (block->cut.from < block->from)
        continue_long_line(selector);
}

static void take_occurrences(hf_selector *selector, const hf_findings *findings) {
    const hf_query *query = selector->rules->query;
    bool may_not_overlap = query->unit == HF_UNIT_TEXT && query->matching.rule != HF_RULE_ALL;
    size_t taken = 0;
    for (; taken < findings->count && selector->wanted > 0; taken++) {
        const hf_finding *finding = &findings->items[taken];
        count_selected(selector, finding->kind == HF_FOUND_COUNTED ? finding->value : 1,
                       finding->end);
        if (may_not_overlap)
            selector->resume = selector->work->block.offset + finding->end;
    }
    if (selector->delivers && taken > 0)
        add_step(selector, HF_STEP_OCCURRENCES, 0, taken, 0);
    selector->matches = selector->selected;
}

static void take_tallied(hf_selector *selector, const hf_findings *findings) {
    for (const hf_finding *item = findings->items; item < findings->items + findings->count; item++)
        if (!hf_file_tally_add(&selector->tally, (uint32_t)item->start, item->value))
            run_out_of_memory(selector);
}

void hf_select_findings(hf_selector *selector, hf_work *work) {
    const hf_findings *findings = &work->findings;
    assert(!selector->work || selector->work == work);
    if (!selector->work)
        begin_block(selector, work);
    if (findings->count == 0)
        return;
    if (selector->rules->tallies_files) {
        take_tallied(selector, findings);
        return;
    }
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
    uint64_t repeats = work->block.repeats;
    if (selector->rules->query->unit == HF_UNIT_LINES) {
        take_unmatched(selector, work->block.to);
        if (selector->delivers && selector->rules->before > 0)
            hf_remember_context(selector);
        note_open_line(selector);
        if (selector->rules->rewriting == HF_REWRITES_AS_TEXT)
            add_step(selector, HF_STEP_REST_OF_BLOCK, 0, 0, 0);
        if (work->block.to < work->block.cut.to)
            begin_long_line(selector);
        selector->lines_before += work->findings.terminators * (1 + repeats);
        /* The lines that it remembers stand for those of its last repeat. */
        if (work->block.from < work->block.to)
            selector->history.offset += (work->block.to - work->block.from) * repeats;
    }
    selector->selected += (selector->selected - selector->selected_before) * repeats;
    selector->matches += (selector->matches - selector->matches_before) * repeats;
    selector->work = NULL;
}

bool hf_selector_can_repeat(const hf_selector *selector, const hf_block *block) {
    const hf_select_rules *rules = selector->rules;
    if (rules->rewriting == HF_REWRITES_AS_TEXT)
        return false;
    /* Where NULs end lines, those of a hole can be context, and a block has one for each byte. */
    if (selector->delivers && block->text[block->cut.from] == rules->terminator &&
        (selector->after_left > 0 || rules->before > block->cut.to - block->cut.from))
        return false;
    /* Matches that may not overlap fall differently in each block. */
    bool has_matches = selector->matches > selector->matches_before;
    if (has_matches && rules->query->matching.rule != HF_RULE_ALL)
        return false;
    return (!has_matches && selector->selected == selector->selected_before) ||
           (!selector->delivers && rules->max_count == HF_NO_LIMIT);
}
