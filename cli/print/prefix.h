/* The pieces that grep's output is made of: coloured text, names, numbers and separators. */
#ifndef CLI_PRINT_PREFIX_H
#define CLI_PRINT_PREFIX_H

#include "common/output.h"
#include "print/style.h"

/* Both write nothing for no colour. */
HF_INLINE void begin_color(output *out, const color_code *color) {
    size_t size = color->size;
    uint8_t *room = size ? hf_output_reserve(out, size + ESCAPE_PADDING) : NULL;
    if (!room)
        return;
    out->size += size;
    if (size <= ESCAPE_PADDING)
        memcpy(room, color->escape, ESCAPE_PADDING);
    else
        memcpy(room, color->escape, size);
}

HF_INLINE void end_color(const print_style *style, output *out, const color_code *color) {
    if (color->size && style->colors.no_erase)
        output_text(out, "\33[m");
    else if (color->size)
        output_text(out, "\33[m\33[K");
}

HF_INLINE void write_colored(const print_style *style, output *out, const color_code *color,
                             const void *text, size_t size) {
    begin_color(out, color);
    output_write(out, text, size);
    end_color(style, out, color);
}

HF_INLINE void write_separator(const print_style *style, output *out, char separator) {
    write_colored(style, out, &style->colors.separator, &separator, 1);
}

static inline void write_name(const print_style *style, output *out, const hf_file *file) {
    write_colored(style, out, &style->colors.file_name, file->name, file->name_size);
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
                                       uint64_t number, const color_code *color, char separator) {
    begin_color(out, color);
    output_number(out, number, style->initial_tab ? aligned_width(style, file) : 0);
    end_color(style, out, color);
    write_separator(style, out, separator);
}

void write_group_separator(const print_style *style, output *out);

#endif
