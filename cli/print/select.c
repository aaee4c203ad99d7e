#include "print/select.h"

#include "print/format_occurrence.h"
#include "read/input.h"
#include "search/search.h"

void select_begin(selector *lines, const query *search) {
    const options *opts = search->opts;
    *lines = (selector){.search = search,
                        .format = lines->format,
                        .wanted = opts->max_count,
                        .printing = opts->report == REPORT_LINES};
    if (!lines->printing && !counts(opts) && !tallies(opts) && lines->wanted > 1)
        lines->wanted = 1;
}

void select_free(selector *lines) {
    history_free(&lines->past);
}

bool select_is_done(const selector *lines) {
    const options *opts = lines->search->opts;
    /* The rest of a long line may hold matches, and -m leaves standard input after its end. */
    bool needs_rest =
        lines->open_taken && opts->max_count != NO_LIMIT && (lines->printing || counts(opts));
    return lines->wanted == 0 && lines->after_left == 0 && !needs_rest;
}

size_t select_resume(const selector *lines, const block *piece) {
    uint64_t from = piece->offset + piece->from;
    return lines->resume > from ? (size_t)(lines->resume - piece->offset) : piece->from;
}

static void turn_binary(selector *lines) {
    lines->binary = true;
    lines->after_left = 0;
    if (lines->search->opts->binary == BINARY_SKIP)
        lines->wanted = 0;
    else if (lines->printing && lines->wanted > 1)
        lines->wanted = 1;
    lines->printing = false;
}

/* Turns the file binary if the line holds a NUL. Returns whether printing goes on. */
static bool may_print(selector *lines, const uint8_t *text, size_t size, uint64_t offset) {
    const uint8_t *nul = lines->printing ? memchr(text, '\0', size) : NULL;
    if (nul) {
        lines->late_nul = offset + (size_t)(nul - text);
        turn_binary(lines);
    }
    return lines->printing;
}

static void count_selected(selector *lines, uint64_t count, size_t end) {
    if (count == 0 || lines->wanted == 0)
        return;
    lines->selected += count;
    if (lines->wanted != NO_LIMIT)
        lines->wanted -= count < lines->wanted ? count : lines->wanted;
    lines->selected_to = lines->piece->offset + end;
    lines->binary_matched |= lines->binary && lines->search->opts->report == REPORT_LINES;
}

/* ---- Context ---- */

static int print_context_match(const hf_match *match, void *format) {
    if (match->end > match->start)
        format_match(format, (size_t)match->start, (size_t)match->end, match->pattern);
    return 0;
}

static void print_context(selector *lines, const text_line *line) {
    const options *opts = lines->search->opts;
    bool checks_for_nul = opts->binary != BINARY_AS_TEXT && opts->terminator != '\0';
    if (!lines->printing ||
        (checks_for_nul && !may_print(lines, line->text, line->size, line->offset)))
        return;
    format_begin_line(&lines->format, line, false);
    /* Under -v the matches are in the context, and too seldom shown to be worth keeping. */
    if (opts->invert && shows_matches(opts))
        hf_scan(lines->search->matcher, line->text, line->size, print_context_match,
                &lines->format);
    format_end_line(&lines->format);
    lines->printed_to = line->offset + line->size + 1;
}

static text_line line_at(const selector *lines, size_t start, size_t end, uint64_t index) {
    const block *piece = lines->piece;
    bool continues = piece->starts_mid_line && start == piece->from;
    return (text_line){.text = piece->text + start,
                       .size = end - start,
                       .number = lines->lines_before + index + 1,
                       .offset = piece->offset + start,
                       .origins = piece->origins ? piece->origins + start : NULL,
                       .unterminated = piece->unterminated && end + 1 == piece->to,
                       .skipped = continues ? piece->offset + start - lines->open_start : 0,
                       .lead = continues ? start : 0,
                       .trail = end == piece->to ? piece->size - end : 0};
}

static size_t end_of_line(const selector *lines, size_t start, size_t to) {
    return after_first(lines->piece->text, start, to, lines->search->opts->terminator, to + 1) - 1;
}

/* Moves *start back over at most `most` unprinted lines of the block. Returns how many. */
static uint64_t step_back(const selector *lines, size_t *start, uint64_t most) {
    const block *piece = lines->piece;
    size_t floor = piece->from;
    if (lines->printed_to > piece->offset + floor)
        floor = (size_t)(lines->printed_to - piece->offset);
    uint64_t count = 0;
    for (; count<most && * start> floor; count++)
        *start = after_last(piece->text, floor, *start - 1, lines->search->opts->terminator, floor);
    return count;
}

/* Prints what comes before the selected line at the cursor. */
static void begin_group(selector *lines) {
    const options *opts = lines->search->opts;
    size_t start = lines->cursor;
    uint64_t count = step_back(lines, &start, opts->before);
    history_keep_last(&lines->past, start == lines->piece->from ? opts->before - count : 0,
                      opts->terminator);
    uint64_t first = lines->past.count ? lines->past.offset : lines->piece->offset + start;
    if (lines->has_group && first != lines->printed_to)
        format_group_separator(opts, lines->format.out);
    lines->has_group = true;

    while (lines->past.count > 0) {
        uint64_t number = lines->lines_before + 1 - lines->past.count;
        text_line line = history_take(&lines->past, opts->terminator);
        line.number = number;
        print_context(lines, &line);
    }
    for (; count > 0; count--) {
        size_t end = end_of_line(lines, start, lines->cursor);
        text_line line = line_at(lines, start, end, lines->line_index - count);
        print_context(lines, &line);
        start = end + 1;
    }
}

/* Passes over unselected lines up to `to`, printing those that are owed as trailing context. */
static void pass_lines(selector *lines, size_t to) {
    while (lines->after_left > 0 && lines->cursor < to) {
        size_t end = end_of_line(lines, lines->cursor, to);
        text_line line = line_at(lines, lines->cursor, end, lines->line_index++);
        lines->after_left--;
        print_context(lines, &line);
        lines->cursor = end + 1;
    }
    lines->cursor = to;
}

static void remember_context(selector *lines) {
    const options *opts = lines->search->opts;
    const block *piece = lines->piece;
    size_t start = piece->to;
    uint64_t count = step_back(lines, &start, opts->before);
    history_keep_last(&lines->past, start == piece->from ? opts->before - count : 0,
                      opts->terminator);
    if (count > 0) {
        text_line last = line_at(lines, start, piece->to - 1, 0);
        history_add(&lines->past, &last, count);
    }
}

/* ---- Selected lines ---- */

static void end_line(selector *lines) {
    if (lines->line_begun)
        format_end_line(&lines->format);
    lines->line_begun = lines->line_taken = false;
}

/* With -o a line of any length is never held whole, so it is checked match by match. */
static bool checks_each_match(const options *opts) {
    return opts->only_matching && !opts->invert;
}

static void begin_line(selector *lines, size_t end) {
    text_line line = line_at(lines, lines->cursor, end, lines->line_index);
    format_begin_line(&lines->format, &line, true);
    lines->line_begun = true;
    lines->printed_to = line.offset + line.size + 1;
}

/* Selects the line from the cursor to `end`. */
static inline void take_line(selector *lines, size_t end) {
    const options *opts = lines->search->opts;
    const block *piece = lines->piece;
    if (lines->printing && opts->has_context)
        begin_group(lines);
    if (piece->has_nul && !opts->only_matching)
        may_print(lines, piece->text + lines->cursor, end - lines->cursor,
                  piece->offset + lines->cursor);
    lines->line_taken = lines->wanted > 0;
    count_selected(lines, 1, end + 1);
    if (lines->printing) {
        begin_line(lines, end);
        lines->after_left = opts->after;
    }
}

/* Under -v, selects the lines up to `to` in one go if nothing tells them apart. */
static bool take_all_lines(selector *lines, size_t to) {
    const options *opts = lines->search->opts;
    const uint8_t *text = lines->piece->text + lines->cursor;
    size_t size = to - lines->cursor;
    bool shows_nothing = !lines->printing || opts->only_matching;
    if (opts->max_count != NO_LIMIT || opts->has_context ||
        !(shows_nothing || (format_is_verbatim(&lines->format) && !lines->piece->has_nul)))
        return false;
    count_selected(lines, hf_memcount(text, size, opts->terminator), to);
    if (!shows_nothing)
        output_write(lines->format.out, text, size);
    lines->cursor = to;
    return true;
}

/* Deals with the text up to `to`, in which nothing matches. */
static void take_gap(selector *lines, size_t to) {
    if (lines->search->opts->invert && lines->cursor < to && !take_all_lines(lines, to)) {
        for (size_t end; lines->wanted > 0 && (end = end_of_line(lines, lines->cursor, to)) < to;) {
            take_line(lines, end);
            end_line(lines);
            lines->cursor = end + 1;
            lines->line_index++;
        }
    }
    pass_lines(lines, to);
}

static void take_matching_line(selector *lines, const finding *found) {
    const block *piece = lines->piece;
    size_t next = min_size(found->end + 1, piece->to);
    if (found->start < lines->cursor)
        return; /* the rest of a line that an earlier block has dealt with */
    end_line(lines);
    take_gap(lines, found->start);
    lines->line_index = found->value;
    lines->line_start = found->start;
    if (!lines->search->opts->invert && lines->wanted > 0)
        take_line(lines, found->end);
    else
        pass_lines(lines, next);
    lines->open_matched = found->end == piece->to;
    lines->open_taken = lines->open_matched && lines->line_taken;
    lines->cursor = next;
    lines->line_index = (uint64_t)found->value + 1;
}

/* Whether the match's line holds a NUL before the match, or in the 32 KiB after it. */
static bool is_near_nul(selector *lines, const finding *found) {
    const block *piece = lines->piece;
    if (lines->open_has_nul && lines->line_start == piece->from)
        return true;
    size_t from = lines->line_start;
    if (lines->clear_to > piece->offset + from)
        from = (size_t)(lines->clear_to - piece->offset);
    size_t to = end_of_line(lines, from, min_size(found->end + BINARY_SNIFF_BYTES, piece->size));
    if (!piece->has_nul || from >= to)
        return false;
    lines->clear_to = piece->offset + to;
    return memchr(piece->text + from, '\0', to - from) != NULL;
}

static void take_match(selector *lines, const finding *found) {
    const options *opts = lines->search->opts;
    if (lines->search->rule != HF_RULE_ALL)
        lines->resume = lines->piece->offset + found->end;
    if (!lines->line_taken)
        return;
    lines->matches++;
    if (lines->printing && (lines->piece->has_nul || lines->open_has_nul) &&
        checks_each_match(opts) && is_near_nul(lines, found)) {
        turn_binary(lines);
        lines->binary_matched = opts->binary != BINARY_SKIP;
        lines->wanted = 0;
    }
    if (lines->printing)
        format_match(&lines->format, found->start - lines->line_start,
                     found->end - lines->line_start, found->value);
}

/* ---- Blocks ---- */

static void begin_block(selector *lines, const block *piece) {
    lines->piece = piece;
    lines->cursor = lines->line_start = piece->from;
    lines->line_index = 0;
    if (piece->lines_skipped) {
        lines->lines_before = piece->lines_skipped;
        history_keep_last(&lines->past, 0, lines->search->opts->terminator);
    }
    if (piece->binary && !lines->binary)
        turn_binary(lines);
    if (!lines->open_matched)
        return;
    size_t end = end_of_line(lines, piece->from, piece->to);
    lines->line_taken = lines->open_taken;
    if (lines->open_taken) {
        lines->selected_to = piece->offset + end + 1;
        if (lines->printing)
            begin_line(lines, end);
    }
    lines->open_matched = end == piece->to;
    lines->open_taken &= lines->open_matched;
    lines->cursor = min_size(end + 1, piece->to);
    lines->line_index = 1;
}

static void take_occurrences(selector *lines, const block *piece) {
    lines->piece = piece;
    for (const finding *found = piece->findings;
         found < piece->findings + piece->finding_count && lines->wanted > 0; found++) {
        count_selected(lines, found->kind == FOUND_COUNTED ? found->value : 1, found->end);
        if (lines->printing)
            format_occurrence(&lines->format, lines->search, piece, found);
    }
    lines->matches = lines->selected;
}

void select_findings(selector *lines, const block *piece) {
    if (lines->search->opts->subject != SUBJECT_LINES) {
        take_occurrences(lines, piece);
        return;
    }
    if (!lines->piece)
        begin_block(lines, piece);
    for (const finding *found = piece->findings; found < piece->findings + piece->finding_count;
         found++) {
        if (found->kind == FOUND_LINE) {
            take_matching_line(lines, found);
        } else if (found->kind == FOUND_MATCH) {
            take_match(lines, found);
        } else {
            end_line(lines);
            take_gap(lines, found->start);
            count_selected(lines, found->value, found->end);
            lines->matches += lines->search->opts->report == REPORT_MATCH_COUNT ? found->value : 0;
            lines->cursor = found->end;
        }
    }
}

void select_end_block(selector *lines, const block *piece) {
    const options *opts = lines->search->opts;
    if (opts->subject != SUBJECT_LINES)
        return;
    end_line(lines);
    take_gap(lines, piece->to);
    if (lines->printing && opts->before > 0)
        remember_context(lines);
    size_t open = after_last(piece->text, piece->from, piece->to, opts->terminator, piece->from);
    lines->open_has_nul = piece->ends_mid_line &&
                          ((lines->open_has_nul && open == piece->from) ||
                           (piece->has_nul && memchr(piece->text + open, '\0', piece->to - open)));
    if (open > piece->from || !piece->starts_mid_line)
        lines->open_start = piece->offset + open;
    lines->lines_before += piece->terminators;
    lines->piece = NULL;
}
