/* The pieces that grep's output is made of: coloured text, names, numbers and separators. */
#ifndef CLI_PRINT_PREFIX_H
#define CLI_PRINT_PREFIX_H

#include "common/output.h"
#include "print/style.h"

/* Ends an escape sequence, and unless the palette says not to, erases to the end of the line. */
static inline void end_escape(const print_style *style, output *out) {
    if (style->colors.no_erase)
        output_text(out, "m");
    else
        output_text(out, "m\33[K");
}

/* An empty colour writes nothing. */
static inline void begin_color(const print_style *style, output *out, const char *color) {
    if (!*color)
        return;
    output_text(out, "\33[");
    for (; *color; color++) /* it is too short for strlen and memcpy to pay */
        output_byte(out, (uint8_t)*color);
    end_escape(style, out);
}

static inline void end_color(const print_style *style, output *out, const char *color) {
    if (!*color)
        return;
    output_text(out, "\33[");
    end_escape(style, out);
}

static inline void write_colored(const print_style *style, output *out, const char *color,
                                 const void *text, size_t size) {
    if (!style->color) {
        output_write(out, text, size);
        return;
    }
    begin_color(style, out, color);
    output_write(out, text, size);
    end_color(style, out, color);
}

static inline void write_separator(const print_style *style, output *out, char separator) {
    write_colored(style, out, style->colors.separator, &separator, 1);
}

static inline void write_name(const print_style *style, output *out, const hf_file *file) {
    write_colored(style, out, style->colors.file_name, file->name, file->name_size);
}

static inline void write_name_prefix(const print_style *style, output *out, const hf_file *file,
                                     char separator) {
    write_name(style, out, file);
    if (style->nul_after_name)
        output_byte(out, '\0');
    else
        write_separator(style, out, separator);
}

/* With --initial-tab, numbers are as wide as the largest that the file can have. */
unsigned aligned_width(const print_style *style, const hf_file *file);

static inline void write_number_prefix(const print_style *style, output *out, const hf_file *file,
                                       uint64_t number, const char *color, char separator) {
    if (style->color)
        begin_color(style, out, color);
    output_number(out, number, style->initial_tab ? aligned_width(style, file) : 0);
    if (style->color)
        end_color(style, out, color);
    write_separator(style, out, separator);
}

void write_group_separator(const print_style *style, output *out);

#endif
