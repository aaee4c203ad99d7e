/* Lays a line out in rows as ripgrep does: one for the line, or one for each match. Where matches
 * span lines, what the search delivers as one line is a run of several. */
#include "common/message.h"
#include "print/format.h"
#include "print/ripgrep/formats.h"
#include "print/ripgrep/prefix.h"
#include "print/ripgrep/text.h"

void write_ripgrep_separator(const ripgrep_printer *printer, output *out) {
    hf_bytes separator = printer->style.group_separator;
    if (!separator.data)
        return;
    output_write(out, separator.data, separator.size);
    write_line_end(printer, out);
}

static int write_gap(const hf_file *file, output *out, void *printer) {
    (void)file;
    write_ripgrep_separator(printer, out);
    return 0;
}

static row_text part_of(row_text whole, uint64_t start, uint64_t end) {
    return (row_text){whole.text, (size_t)start, (size_t)end, whole.matches, whole.count};
}

/* ---- One line ---- */

/* `shown` is the row once trimmed. Where ripgrep colours, it measures a row before that, and knows
 * only of the row's own matches. */
static void write_row(ripgrep_printer *printer, const hf_line *line, row_text row, row_text shown) {
    bool is_colored = printer->colors_matches && row.count > 0;
    if (is_colored)
        shown = part_of(row, shown.start, shown.end);
    if (is_too_long(printer, is_colored ? row : shown))
        write_long_row(printer, line, shown);
    else if (is_colored)
        write_colored_row(printer, line, shown);
    else
        write_plain_row(printer, line, shown);
}

static void write_one_line(ripgrep_printer *printer, const hf_line *line, row_text all) {
    const print_style *style = &printer->base.style;
    row_text shown = trimmed_row(printer, all);
    if (all.count == 0 || !(style->only_matching || style->format == FORMAT_VIMGREP)) {
        uint64_t column = all.count ? all.matches->start + 1 : 0;
        write_fields(printer, line, (line_place){line->number, line->offset, column});
        write_row(printer, line, all, shown);
        return;
    }
    for (const hf_match *match = all.matches; match < all.matches + all.count; match++) {
        row_text row = {all.text, all.start, all.end, match, 1};
        if (style->only_matching)
            shown = trimmed_row(printer, row = part_of(row, match->start, match->end));
        write_fields(printer, line,
                     (line_place){line->number, line->offset + match->start, match->start + 1});
        write_row(printer, line, row, shown);
    }
}

/* ---- A run of lines. Each function takes one of them, with the matches from its first on. ---- */

static void write_row_of_run(ripgrep_printer *printer, const hf_line *line, row_text row) {
    if (is_too_long(printer, row))
        write_long_row(printer, line, row);
    else if (row.count > 0)
        write_colored_row(printer, line, row);
    else
        write_plain_row(printer, line, row);
}

static void write_parts_of_matches(ripgrep_printer *printer, const hf_line *line, row_text row,
                                   uint64_t number) {
    row = trimmed_row(printer, without_line_end(printer, row));
    for (size_t i = 0; i < row.count && row.matches[i].start < row.end; i++) {
        const hf_match *match = &row.matches[i];
        row_text part = part_of(row, hf_max((size_t)match->start, row.start),
                                hf_min((size_t)match->end, row.end));
        if (part.start >= part.end)
            continue;
        write_fields(printer, line,
                     (line_place){number, line->offset + match->start, match->start + 1});
        if (is_too_long(printer, part)) {
            write_long_row(printer, line, (row_text){part.text, part.start, part.end, match, 1});
            continue;
        }
        begin_look(printer, line->output, PART_MATCH);
        output_write(line->output, part.text + part.start, part.end - part.start);
        end_look(printer, line->output);
        write_line_end(printer, line->output);
    }
}

/* A match gets one row, for the line in which it starts. */
static void write_starts_of_matches(ripgrep_printer *printer, const hf_line *line, row_text row,
                                    uint64_t number) {
    row_text shown = trimmed_row(printer, without_line_end(printer, row));
    for (size_t i = 0; i < row.count && row.matches[i].start < row.end; i++) {
        const hf_match *match = &row.matches[i];
        if (match->start < row.start)
            continue;
        write_fields(printer, line,
                     (line_place){number, line->offset + row.start, match->start - row.start + 1});
        write_row_of_run(printer, line, (row_text){row.text, shown.start, shown.end, match, 1});
    }
}

static void write_run(ripgrep_printer *printer, const hf_line *line, row_text all) {
    const print_style *style = &printer->base.style;
    row_text row = all;
    for (uint64_t number = line->number; row.start < all.end; row.start = row.end, number++) {
        row.end = hf_after_first(all.text, row.start, all.end, style->terminator, all.end);
        row = without_earlier_matches(row);
        if (all.count > 0 && style->only_matching) {
            write_parts_of_matches(printer, line, row, number);
        } else if (all.count > 0 && style->format == FORMAT_VIMGREP) {
            write_starts_of_matches(printer, line, row, number);
        } else {
            write_fields(printer, line,
                         (line_place){number, line->offset + row.start,
                                      all.count ? all.matches->start + 1 : 0});
            write_row_of_run(printer, line, trimmed_row(printer, row));
        }
    }
}

/* ---- Either ---- */

static void write_text(ripgrep_printer *printer, const hf_line *line, row_text all) {
    if (printer->spans_lines && !line->is_context)
        write_run(printer, line, all);
    else
        write_one_line(printer, line, all);
}

/* The replacements then stand for the matches, so columns and offsets count the new text. */
static void write_replaced(ripgrep_printer *printer, const hf_line *line, row_text all) {
    output text = gathered_output();
    hf_match *matches = allocate(all.count, sizeof *matches);
    size_t copied = 0;
    hf_output_reserve(&text, all.end);
    for (size_t i = 0; i < all.count; copied = (size_t)all.matches[i++].end) {
        output_write(&text, all.text + copied, (size_t)all.matches[i].start - copied);
        matches[i].start = text.size;
        write_replacement(printer, &text, line, &all.matches[i]);
        matches[i].end = text.size;
    }
    output_write(&text, all.text + copied, all.end - copied);
    write_text(printer, line, (row_text){text.data, 0, text.size, matches, all.count});
    free(matches);
    output_free(&text);
}

static int write_line(const hf_line *line, void *context) {
    ripgrep_printer *printer = context;
    row_text all = {(const uint8_t *)line->text, 0, line->size + !line->is_unterminated,
                    line->matches, (size_t)line->match_count};
    if (printer->base.style.replaces && all.count > 0)
        write_replaced(printer, line, all);
    else
        write_text(printer, line, all);
    return 0;
}

static bool is_one_byte(hf_bytes text, char byte) {
    return text.size == 1 && *(const char *)text.data == byte;
}

/* Then the lines are those of grep, for which there is faster code. */
static bool is_plain(const ripgrep_printer *printer) {
    const print_style *common = &printer->base.style;
    const ripgrep_style *style = &printer->style;
    return !printer->select->gathers_matches && !printer->spans_lines && !common->color &&
           !common->byte_offsets && !style->has_headings && !style->trims && !style->has_crlf &&
           !style->max_columns && !style->path_separator &&
           is_one_byte(style->match_separator, ':') && is_one_byte(style->context_separator, '-');
}

void format_ripgrep_lines(hf_sink *sink, const ripgrep_printer *printer) {
    if (is_plain(printer))
        format_lines(sink, &printer->base.style);
    else
        sink->end_line = write_line;
    sink->gap = printer->base.style.has_context ? write_gap : NULL;
}
