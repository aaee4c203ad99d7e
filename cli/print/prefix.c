#include "print/prefix.h"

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
    write_colored(style, out, &style->colors.separator, style->group_separator,
                  strlen(style->group_separator));
    output_byte(out, '\n');
}
