/* Occurrences, where there are no lines: OFFSET:LABEL with perhaps a dump, or BED. */
#include "print/format.h"
#include "print/prefix.h"

enum { DUMP_WIDTH = 16 };

static void write_bed(const print_style *style, const hf_occurrence *occurrence) {
    output *out = occurrence->output;
    /* A prefix would make the first column wrong, so only -H gives one. */
    if (style->names == NAMES_ALWAYS)
        write_name_prefix(style, out, occurrence->file, ':');
    output_write(out, occurrence->record.data, occurrence->record.size);
    output_byte(out, '\t');
    output_number(out, occurrence->offset, 0);
    output_byte(out, '\t');
    output_number(out, occurrence->offset + occurrence->size, 0);
    output_byte(out, '\t');
    output_write(out, occurrence->label.data, occurrence->label.size);
    output_write(out, occurrence->strand == '+' ? "\t0\t+\n" : "\t0\t-\n", 5);
}

static size_t dump_size(const hf_occurrence *occurrence) {
    return occurrence->before + occurrence->size + occurrence->after;
}

/* `row` is the index of its first byte in the dump. */
static void write_dump_row(const print_style *style, const hf_occurrence *occurrence, size_t row) {
    static const char digits[] = "0123456789abcdef";
    output *out = occurrence->output;
    size_t before = occurrence->before, end = hf_min(row + DUMP_WIDTH, dump_size(occurrence));
    const uint8_t *text = (const uint8_t *)occurrence->text - before;
    static const color_code no_color;
    const color_code *colors[DUMP_WIDTH] = {0};
    output_format(out, "  %08jx ", (uintmax_t)(occurrence->offset - before + row));
    for (size_t at = row; at < row + DUMP_WIDTH; at++) {
        bool is_inside = at >= before && at < before + occurrence->size;
        colors[at - row] = is_inside ? &style->colors.selected_match : &no_color;
        output_text(out, at - row == DUMP_WIDTH / 2 ? "  " : " ");
        if (at < end)
            write_colored(style, out, colors[at - row],
                          (char[]){digits[text[at] >> 4], digits[text[at] & 15]}, 2);
        else
            output_text(out, "  ");
    }
    output_text(out, "  |");
    for (size_t at = row; at < end; at++)
        write_colored(style, out, colors[at - row],
                      text[at] >= ' ' && text[at] < 0x7F ? (const char *)text + at : ".", 1);
    output_text(out, "|\n");
}

static void write_offset_and_label(const print_style *style, const hf_occurrence *occurrence) {
    output *out = occurrence->output;
    if (shows_name(style, occurrence->file))
        write_name_prefix(style, out, occurrence->file, ':');
    write_number_prefix(style, out, occurrence->file, occurrence->offset,
                        &style->colors.byte_offset, ':');
    begin_color(out, &style->colors.selected_match);
    output_label(out, occurrence->label.data, occurrence->label.size);
    end_color(style, out, &style->colors.selected_match);
    if (occurrence->encoding) {
        output_byte(out, ':');
        output_text(out, occurrence->encoding);
    }
    output_byte(out, '\n');
    for (size_t row = 0; style->dumps && row < dump_size(occurrence); row += DUMP_WIDTH)
        write_dump_row(style, occurrence, row);
}

static int write_occurrence(const hf_occurrence *occurrence, void *style) {
    if (occurrence->strand)
        write_bed(style, occurrence);
    else
        write_offset_and_label(style, occurrence);
    return 0;
}

void format_occurrences(hf_sink *sink) {
    sink->occurrence = write_occurrence;
}
