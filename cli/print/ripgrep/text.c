#include "print/ripgrep/text.h"

#include "print/ripgrep/graphemes.h"
#include "print/ripgrep/prefix.h"

static bool is_trimmed(const ripgrep_printer *printer, uint8_t byte) {
    return (byte == ' ' || (byte >= '\t' && byte <= '\r')) &&
           !memchr(printer->line_end, byte, printer->line_end_size);
}

row_text without_earlier_matches(row_text row) {
    while (row.count > 1 && row.matches->start < row.start && row.matches->end <= row.start)
        row.matches++, row.count--;
    return row;
}

row_text trimmed_row(const ripgrep_printer *printer, row_text row) {
    while (printer->style.trims && row.start < row.end && is_trimmed(printer, row.text[row.start]))
        row.start++;
    return without_earlier_matches(row);
}

static bool has_line_end(const ripgrep_printer *printer, row_text row) {
    return row.start < row.end && row.text[row.end - 1] == printer->base.style.terminator;
}

row_text without_line_end(const ripgrep_printer *printer, row_text row) {
    if (has_line_end(printer, row) && --row.end > row.start && printer->style.has_crlf)
        row.end -= row.text[row.end - 1] == '\r';
    return row;
}

void write_plain_row(const ripgrep_printer *printer, const hf_line *line, row_text row) {
    output_write(line->output, row.text + row.start, row.end - row.start);
    if (!has_line_end(printer, row))
        write_line_end(printer, line->output);
}

/* Matches that touch are coloured as one. */
static void write_in_colors(ripgrep_printer *printer, const hf_line *line, row_text row) {
    output *out = line->output;
    bool is_highlighted = printer->colors_lines && !line->is_context && row.count > 0;
    const hf_match *match = row.matches, *last = row.count ? match + row.count : match;
    size_t at = row.start;
    row = without_line_end(printer, row);
    if (is_highlighted)
        begin_look(printer, out, PART_HIGHLIGHT);
    while (match < last && match->start < row.end) {
        size_t start = hf_max((size_t)match->start, at), end = start;
        for (; match < last && match->start <= end; match++)
            end = hf_max(end, hf_min((size_t)match->end, row.end));
        if (end == start)
            continue;
        output_write(out, row.text + at, start - at);
        begin_look(printer, out, PART_MATCH);
        output_write(out, row.text + start, end - start);
        if (is_highlighted)
            begin_look(printer, out, PART_HIGHLIGHT);
        else
            end_look(printer, out);
        at = end;
    }
    output_write(out, row.text + at, row.end - at);
    if (is_highlighted)
        end_look(printer, out);
}

void write_colored_row(ripgrep_printer *printer, const hf_line *line, row_text row) {
    write_in_colors(printer, line, row);
    write_line_end(printer, line->output);
}

static size_t matches_before(row_text row, size_t place) {
    size_t low = 0;
    for (size_t high = row.count; low < high;) {
        size_t middle = (low + high) / 2;
        if (row.matches[middle].start < place)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static void write_preview(ripgrep_printer *printer, const hf_line *line, row_text row) {
    row_text shown = row;
    shown.end = row.start + size_of_graphemes(row.text + row.start, row.end - row.start,
                                              printer->style.max_columns);
    write_in_colors(printer, line, shown);
    size_t left_out = matches_before(row, row.end) - matches_before(row, shown.end);
    if (row.count == 0)
        output_text(line->output, " [... omitted end of long line]");
    else
        output_format(line->output, " [... %zu more match%s]", left_out, left_out == 1 ? "" : "es");
}

void write_long_row(ripgrep_printer *printer, const hf_line *line, row_text row) {
    if (printer->style.previews)
        write_preview(printer, line, row);
    else if (line->match_count > 0 && !printer->base.style.only_matching)
        output_format(line->output, "[Omitted long line with %ju matches]",
                      (uintmax_t)line->match_count);
    else
        output_format(line->output, "[Omitted long %s line]",
                      line->is_context ? "context" : "matching");
    write_line_end(printer, line->output);
}
