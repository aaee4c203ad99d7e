#include "print/format.h"

#include "common/utf8.h"
#include "print/format_json.h"

#define NO_MATCH SIZE_MAX

static void begin_color(const options *opts, output *out, const char *color) {
    if (!*color)
        return;
    output_text(out, "\33[");
    output_text(out, color);
    output_text(out, opts->colors.no_erase ? "m" : "m\33[K");
}

static void end_color(const options *opts, output *out, const char *color) {
    if (*color)
        output_text(out, opts->colors.no_erase ? "\33[m" : "\33[m\33[K");
}

static inline void write_colored(const options *opts, output *out, const char *color,
                                 const void *text, size_t size) {
    if (!opts->color) {
        output_write(out, text, size);
        return;
    }
    begin_color(opts, out, color);
    output_write(out, text, size);
    end_color(opts, out, color);
}

static inline void write_separator(const formatter *format, char separator) {
    write_colored(format->opts, format->out, format->opts->colors.separator, &separator, 1);
}

static void write_name(const formatter *format) {
    write_colored(format->opts, format->out, format->opts->colors.file_name, format->name,
                  format->name_size);
}

void format_name_prefix(const formatter *format, char separator) {
    write_name(format);
    if (format->opts->nul_after_name)
        output_byte(format->out, '\0');
    else
        write_separator(format, separator);
}

static inline void write_number_prefix(const formatter *format, uint64_t number, const char *color,
                                       char separator) {
    const options *opts = format->opts;
    if (opts->color)
        begin_color(opts, format->out, color);
    output_number(format->out, number, format->number_width);
    if (opts->color)
        end_color(opts, format->out, color);
    write_separator(format, separator);
}

void format_number_prefix(const formatter *format, uint64_t number, const char *color,
                          char separator) {
    write_number_prefix(format, number, color, separator);
}

void format_colored(const formatter *format, const char *color, const void *text, size_t size) {
    write_colored(format->opts, format->out, color, text, size);
}

static bool has_prefix(const formatter *format) {
    return format->shows_name || format->opts->line_numbers || format->opts->byte_offsets;
}

/* For text that starts at this index of the line, and a match at that one. */
static void write_prefix(const formatter *format, size_t index, size_t match, size_t text_size) {
    const options *opts = format->opts;
    char separator = format->selected ? ':' : '-';
    if (format->shows_name)
        format_name_prefix(format, separator);
    if (opts->line_numbers)
        write_number_prefix(format, format->line.number, opts->colors.line_number, separator);
    if (opts->columns && match != NO_MATCH)
        write_number_prefix(format, format->line.skipped + match + 1, opts->colors.line_number,
                            separator);
    if (opts->byte_offsets)
        write_number_prefix(format, line_offset(&format->line, index), opts->colors.byte_offset,
                            separator);
    if (opts->initial_tab && has_prefix(format) && text_size > 0)
        output_byte(format->out, '\t');
}

void format_begin_input(formatter *format, const query *search, output *out, const char *name,
                        bool shows_name, uint64_t size) {
    const options *opts = search->opts;
    *format = (formatter){.spelling_of = search->spelling_of,
                          .opts = opts,
                          .out = out,
                          .name = name,
                          .name_size = strlen(name),
                          .shows_name = shows_name};
    if (opts->initial_tab) {
        uint64_t largest = size == NO_LIMIT ? INT64_MAX : size + opts->line_numbers;
        do
            format->number_width++;
        while (largest /= 10);
    }
}

static const char *line_color(const formatter *format) {
    const palette *colors = &format->opts->colors;
    bool swapped = format->opts->invert && colors->swap_when_inverted;
    return format->selected != swapped ? colors->selected_line : colors->context_line;
}

/* A column needs the first match, so the prefix then waits for that. */
static bool prefix_waits(const options *opts) {
    return opts->columns || opts->only_matching;
}

void format_begin_line(formatter *format, const text_line *line, bool selected) {
    format->line = *line;
    format->selected = selected;
    format->has_match = false;
    format->printed = 0;
    if (format->opts->style == STYLE_JSON)
        format_json_begin_line(format);
    else if (!prefix_waits(format->opts))
        write_prefix(format, 0, NO_MATCH, line->size);
}

/* Prints a match on a line of its own, with so many bytes before and after it. */
static void write_alone(formatter *format, size_t start, size_t end, size_t before, size_t after,
                        const char *color) {
    const uint8_t *text = format->line.text;
    write_prefix(format, start, start, end - start);
    if (before)
        output_write(format->out, text + start - before, before);
    write_colored(format->opts, format->out, color, text + start, end - start);
    if (after)
        output_write(format->out, text + end, after);
    output_byte(format->out, format->opts->terminator);
}

/* The window stops at the line's ends, and shrinks rather than split a character. */
static void write_window(formatter *format, size_t start, size_t end, const char *color) {
    const text_line *line = &format->line;
    const uint8_t *text = line->text - line->lead;
    size_t width = format->opts->window, size = line->lead + line->size + line->trail;
    size_t first = line->lead + start, last = line->lead + end;
    size_t from = first - min_size(first, width), to = min_size(last + width, size);
    from = after_last(text, from, first, format->opts->terminator, from);
    to = after_first(text, last, to, format->opts->terminator, to + 1) - 1;
    while (from < first && utf8_start_of(text, 0, from, size) < from)
        from++;
    write_alone(format, start, end, first - from, utf8_start_of(text, last, to, size) - last,
                color);
}

static void highlight(formatter *format, size_t start, size_t end, const char *color) {
    const uint8_t *text = format->line.text;
    if (format->opts->columns && !format->has_match)
        write_prefix(format, 0, start, format->line.size);
    if (!*color || end <= format->printed)
        return;
    start = max_size(start, format->printed); /* it may overlap the one before */
    begin_color(format->opts, format->out, line_color(format));
    output_write(format->out, text + format->printed, start - format->printed);
    write_colored(format->opts, format->out, color, text + start, end - start);
    format->printed = end;
}

void format_match(formatter *format, size_t start, size_t end, uint32_t pattern) {
    const options *opts = format->opts;
    const char *color = format->selected ? opts->colors.selected_match : opts->colors.context_match;
    if (opts->style == STYLE_JSON)
        format_json_match(format, start, end, pattern);
    else if (opts->window)
        write_window(format, start, end, color);
    else if (opts->only_matching)
        write_alone(format, start, end, 0, 0, color);
    else if (opts->style == STYLE_VIMGREP)
        write_alone(format, start, end, start, format->line.size - end, color);
    else
        highlight(format, start, end, color);
    format->has_match = true;
}

void format_end_line(formatter *format) {
    const options *opts = format->opts;
    if (opts->style == STYLE_JSON) {
        format_json_end_line(format);
        return;
    }
    if (opts->only_matching || (opts->style == STYLE_VIMGREP && format->has_match))
        return;
    if (opts->columns && !format->has_match) {
        bool empty_match = format->selected && !opts->invert;
        write_prefix(format, 0, empty_match ? 0 : NO_MATCH, format->line.size);
    }
    const uint8_t *rest = format->line.text + format->printed;
    size_t size = format->line.size - format->printed;
    if (opts->color && size > 0) {
        /* Erasing to the end of the line after a carriage return would erase the line. */
        size_t colored = size - (rest[size - 1] == '\r');
        if (colored > 0)
            write_colored(opts, format->out, line_color(format), rest, colored);
        rest += colored;
        size -= colored;
    }
    output_write(format->out, rest, size + 1);
}

bool format_is_verbatim(const formatter *format) {
    return !has_prefix(format) && !shows_matches(format->opts);
}

void format_group_separator(const options *opts, output *out) {
    if (!opts->group_separator)
        return;
    write_colored(opts, out, opts->colors.separator, opts->group_separator,
                  strlen(opts->group_separator));
    output_byte(out, '\n');
}

void format_count(formatter *format, uint64_t count) {
    if (format->shows_name)
        format_name_prefix(format, ':');
    output_number(format->out, count, 0);
    output_byte(format->out, '\n');
}

void format_name_alone(formatter *format) {
    write_name(format);
    output_byte(format->out, format->opts->nul_after_name ? '\0' : '\n');
}
