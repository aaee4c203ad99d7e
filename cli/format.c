#include "format.h"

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

static void write_name_prefix(const formatter *format, char separator) {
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

static bool has_prefix(const formatter *format) {
    return format->shows_name || format->opts->line_numbers || format->opts->byte_offsets;
}

static void write_prefix(const formatter *format, uint64_t offset, size_t text_size) {
    const options *opts = format->opts;
    char separator = format->selected ? ':' : '-';
    if (format->shows_name)
        write_name_prefix(format, separator);
    if (opts->line_numbers)
        write_number_prefix(format, format->line.number, opts->colors.line_number, separator);
    if (opts->byte_offsets)
        write_number_prefix(format, offset, opts->colors.byte_offset, separator);
    if (opts->initial_tab && has_prefix(format) && text_size > 0)
        output_byte(format->out, '\t');
}

void format_begin_input(formatter *format, const options *opts, output *out, const char *name,
                        bool shows_name, uint64_t size) {
    *format = (formatter){.opts = opts,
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

void format_begin_line(formatter *format, const text_line *line, bool selected) {
    format->line = *line;
    format->selected = selected;
    format->printed = 0;
    if (!format->opts->only_matching)
        write_prefix(format, line->offset, line->size);
}

void format_match(formatter *format, size_t start, size_t end, uint32_t pattern) {
    (void)pattern;
    const options *opts = format->opts;
    const uint8_t *text = format->line.text;
    const char *color = format->selected ? opts->colors.selected_match : opts->colors.context_match;
    if (opts->only_matching) {
        write_prefix(format, format->line.offset + start, end - start);
        write_colored(opts, format->out, color, text + start, end - start);
        output_byte(format->out, opts->terminator);
    } else if (*color && end > format->printed) {
        start = max_size(start, format->printed); /* it may overlap the one before */
        begin_color(opts, format->out, line_color(format));
        output_write(format->out, text + format->printed, start - format->printed);
        write_colored(opts, format->out, color, text + start, end - start);
        format->printed = end;
    }
}

void format_end_line(formatter *format) {
    const options *opts = format->opts;
    if (opts->only_matching)
        return;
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
    return !has_prefix(format) && !format->opts->color && !format->opts->only_matching;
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
        write_name_prefix(format, ':');
    output_number(format->out, count, 0);
    output_byte(format->out, '\n');
}

void format_name_alone(formatter *format) {
    write_name(format);
    output_byte(format->out, format->opts->nul_after_name ? '\0' : '\n');
}
