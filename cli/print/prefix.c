#include "print/prefix.h"

void begin_color(const print_style *style, output *out, const char *color) {
    if (!*color)
        return;
    output_text(out, "\33[");
    output_text(out, color);
    output_text(out, style->colors.no_erase ? "m" : "m\33[K");
}

void end_color(const print_style *style, output *out, const char *color) {
    if (*color)
        output_text(out, style->colors.no_erase ? "\33[m" : "\33[m\33[K");
}

unsigned aligned_width(const print_style *style, const hf_file *file) {
    uint64_t largest = file->size == HF_UNKNOWN ? INT64_MAX : file->size + style->line_numbers;
    unsigned width = 1;
    while (largest /= 10)
        width++;
    return width;
}

void write_group_separator(const print_style *style, output *out) {
    if (!style->group_separator)
        return;
    write_colored(style, out, style->colors.separator, style->group_separator,
                  strlen(style->group_separator));
    output_byte(out, '\n');
}
