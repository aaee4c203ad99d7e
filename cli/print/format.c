/* Lines, as grep prints them. */
#include "print/format.h"

#include "common/window.h"
#include "print/prefix.h"

#define NO_MATCH SIZE_MAX

/* For text that starts at this index of the line, and for a match at that one. */
static inline void write_prefix(const print_style *style, const hf_line *line, size_t index,
                                size_t match, size_t text_size) {
    const palette *colors = &style->colors;
    const hf_file *file = line->file;
    output *out = line->output;
    char separator = line->is_context ? '-' : ':';
    bool has_name = shows_name(style, file);
    if (has_name)
        write_name_prefix(style, out, file, separator);
    if (style->line_numbers)
        write_number_prefix(style, out, file, line->number, &colors->line_number, separator);
    if (style->columns && match != NO_MATCH)
        write_number_prefix(style, out, file, line->column + match + 1, &colors->line_number,
                            separator);
    if (style->byte_offsets)
        write_number_prefix(style, out, file, hf_line_offset(line, index), &colors->byte_offset,
                            separator);
    if (style->initial_tab && (has_name || style->line_numbers || style->byte_offsets) &&
        text_size > 0)
        output_byte(out, '\t');
}

static int write_gap(const hf_file *file, output *out, void *style) {
    (void)file;
    write_group_separator(style, out);
    return 0;
}

/* ---- Lines whose matches do not show ---- */

static int write_plain_line(const hf_line *line, void *style) {
    write_prefix(style, line, 0, NO_MATCH, line->size);
    output_write(line->output, line->text, line->size + 1);
    return 0;
}

/* For a style with no numbers in its prefix. */
static int write_plain_lines(const hf_line *lines, void *context) {
    const print_style *style = context;
    const uint8_t *text = (const uint8_t *)lines->text;
    size_t end = lines->size + 1;
    if (!shows_name(style, lines->file)) {
        output_write(lines->output, text, end);
        return 0;
    }
    hf_line line = *lines;
    for (size_t start = 0; start < end; start += line.size + 1) {
        line.text = lines->text + start;
        line.size = hf_after_first(text, start, end, style->terminator, end) - 1 - start;
        write_plain_line(&line, context);
    }
    return 0;
}

/* ---- The same without colours or alignment, as most dense output is ---- */

static bool is_bare(const print_style *style) {
    return !style->color && !style->columns && !style->initial_tab;
}

/* Prints line->text[start, end) on a line of its own. One test finds room for all of that. */
HF_INLINE void write_bare(const print_style *style, const hf_line *line, size_t start, size_t end) {
    enum { SHORT_TEXT = 4096 };
    const hf_file *file = line->file;
    size_t name_size = shows_name(style, file) ? file->name_size + 1 : 0, size = end - start;
    uint8_t separator = line->is_context ? '-' : ':';
    uint8_t *at = hf_output_reserve(line->output, name_size + 2 * (MOST_DIGITS + 1) +
                                                      hf_min(size, SHORT_TEXT) + 1);
    if (!at)
        return;
    if (name_size) {
        at = mempcpy(at, file->name, file->name_size);
        *at++ = style->nul_after_name ? '\0' : separator;
    }
    if (style->line_numbers) {
        at = put_number(at, line->number);
        *at++ = separator;
    }
    if (style->byte_offsets) {
        at = put_number(at, hf_line_offset(line, start));
        *at++ = separator;
    }
    if (size <= SHORT_TEXT) {
        at = mempcpy(at, line->text + start, size);
        *at = style->terminator;
        output_commit(line->output, at + 1);
    } else {
        output_commit(line->output, at);
        output_write(line->output, line->text + start, size);
        output_byte(line->output, style->terminator);
    }
}

static int write_bare_line(const hf_line *line, void *style) {
    write_bare(style, line, 0, line->size);
    return 0;
}

static int write_bare_match(const hf_line *line, const hf_match *match, void *style) {
    write_bare(style, line, (size_t)match->start, (size_t)match->end);
    return 0;
}

/* ---- Matches on lines of their own ---- */

static const color_code *match_color(const print_style *style, const hf_line *line) {
    return line->is_context ? &style->colors.context_match : &style->colors.selected_match;
}

/* Prints a match with so many bytes before and after it. */
static inline void write_alone(const print_style *style, const hf_line *line, const hf_match *match,
                               size_t before, size_t after) {
    size_t start = (size_t)match->start, end = (size_t)match->end;
    hf_bytes shown = shown_match(style, line->text, match);
    write_prefix(style, line, start, start, shown.size);
    if (before)
        output_write(line->output, line->text + start - before, before);
    write_colored(style, line->output, match_color(style, line), shown.data, shown.size);
    if (after)
        output_write(line->output, line->text + end, after);
    output_byte(line->output, style->terminator);
}

static int write_only_match(const hf_line *line, const hf_match *match, void *style) {
    write_alone(style, line, match, 0, 0);
    return 0;
}

static int write_match_in_line(const hf_line *line, const hf_match *match, void *style) {
    write_alone(style, line, match, (size_t)match->start, line->size - (size_t)match->end);
    return 0;
}

static int write_window(const hf_line *line, const hf_match *match, void *context) {
    const print_style *style = context;
    const uint8_t *text = (const uint8_t *)line->text - line->before;
    size_t size = line->before + line->size + line->after;
    size_t start = line->before + (size_t)match->start, end = line->before + (size_t)match->end;
    text_window window =
        window_around((hf_bytes){text, size}, start, end, style->window, style->terminator);
    write_alone(style, line, match, start - window.start, window.end - end);
    return 0;
}

/* ---- Lines with colour, a column or replacements, which are printed a match at a time ---- */

static const color_code *line_color(const print_style *style, const hf_line *line) {
    const palette *colors = &style->colors;
    bool is_swapped = style->is_inverted && colors->swap_when_inverted;
    return line->is_context == is_swapped ? &colors->selected_line : &colors->context_line;
}

/* How much of the line has been printed. Matches that do not show are left to the line's end. */
static size_t printed_size(const print_style *style, const hf_line *line) {
    return match_color(style, line)->size || style->replaces ? line->matched_to : 0;
}

static int begin_line(const hf_line *line, void *style) {
    write_prefix(style, line, 0, NO_MATCH, line->size);
    return 0;
}

static int highlight(const hf_line *line, const hf_match *match, void *context) {
    const print_style *style = context;
    const color_code *color = match_color(style, line);
    size_t printed = printed_size(style, line), end = (size_t)match->end;
    if (style->columns && line->match_count == 0)
        write_prefix(style, line, 0, (size_t)match->start, line->size);
    if ((!color->size && !style->replaces) || end <= printed)
        return 0;
    size_t start = hf_max((size_t)match->start, printed); /* it may overlap the one before */
    hf_bytes shown = shown_match(style, line->text, &(hf_match){start, end, match->pattern});
    begin_color(line->output, line_color(style, line));
    output_write(line->output, line->text + printed, start - printed);
    write_colored(style, line->output, color, shown.data, shown.size);
    return 0;
}

static int end_line(const hf_line *line, void *context) {
    const print_style *style = context;
    if (style->format == FORMAT_VIMGREP && line->match_count > 0)
        return 0;
    if (style->columns && line->match_count == 0) {
        bool has_empty_match = !line->is_context && !style->is_inverted;
        write_prefix(style, line, 0, has_empty_match ? 0 : NO_MATCH, line->size);
    }
    size_t printed = printed_size(style, line);
    if (style->color && printed < line->size) {
        /* Erasing to the end of the line after a carriage return would erase the line. */
        size_t end = line->size - (line->text[line->size - 1] == '\r');
        if (end > printed)
            write_colored(style, line->output, line_color(style, line), line->text + printed,
                          end - printed);
        printed = end;
    }
    output_write(line->output, line->text + printed, line->size + 1 - printed);
    return 0;
}

void format_lines(hf_sink *sink, const print_style *style) {
    sink->gap = style->has_context ? write_gap : NULL;
    if (style->only_matching) {
        sink->match = style->window                        ? write_window
                      : is_bare(style) && !style->replaces ? write_bare_match
                                                           : write_only_match;
    } else if (style->color || style->columns || style->replaces) {
        /* A column is that of the first match, so a prefix that has one must wait for it. */
        sink->line = style->columns ? NULL : begin_line;
        sink->match = style->format == FORMAT_VIMGREP ? write_match_in_line : highlight;
        sink->end_line = end_line;
    } else {
        sink->line = is_bare(style) && !style->prints_records ? write_bare_line : write_plain_line;
        sink->lines = sink->context_lines =
            style->line_numbers || style->byte_offsets ? NULL : write_plain_lines;
    }
}
