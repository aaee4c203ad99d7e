#include "print/ripgrep/prefix.h"

static void write_escape(ripgrep_printer *printer, output *out, const char *text, size_t size) {
    output_write(out, text, size);
    if (printer->style.has_stats)
        printer->escape_bytes += size;
}

void begin_look(ripgrep_printer *printer, output *out, colored_part part) {
    if (printer->base.style.color)
        write_escape(printer, out, printer->escapes[part].text, printer->escapes[part].size);
}

void end_look(ripgrep_printer *printer, output *out) {
    if (printer->base.style.color)
        write_escape(printer, out, RESET_ESCAPE, strlen(RESET_ESCAPE));
}

static bool write_link(ripgrep_printer *printer, output *out, const hf_file *file, uint64_t line,
                       uint64_t column) {
    if (!printer->style.links.text)
        return false;
    output link = gathered_output();
    bool is_begun = begin_link(&printer->style.links, &link, file, line, column);
    if (is_begun)
        write_escape(printer, out, (const char *)link.data, link.size);
    output_free(&link);
    return is_begun;
}

static void end_link(ripgrep_printer *printer, output *out, bool is_begun) {
    if (is_begun)
        write_escape(printer, out, END_OF_LINK, strlen(END_OF_LINK));
}

static void write_path(ripgrep_printer *printer, output *out, const hf_file *file) {
    char separator = printer->style.path_separator;
    begin_look(printer, out, PART_PATH);
    if (!separator)
        output_write(out, file->name, file->name_size);
    for (const char *at = file->name; separator && *at; at++)
        output_byte(out, (uint8_t)(*at == '/' ? separator : *at));
    end_look(printer, out);
}

void write_linked_path(ripgrep_printer *printer, output *out, const hf_file *file) {
    bool is_linked = write_link(printer, out, file, 1, 1);
    write_path(printer, out, file);
    end_link(printer, out, is_linked);
}

/* `owed` is the separator of the field before, which must follow the end of a link. */
static inline void write_number(ripgrep_printer *printer, output *out, uint64_t number,
                                colored_part part, hf_bytes *owed, hf_bytes separator) {
    output_write(out, owed->data, owed->size);
    begin_look(printer, out, part);
    output_number(out, number, 0);
    end_look(printer, out);
    *owed = separator;
}

void write_fields(ripgrep_printer *printer, const hf_line *line, line_place place) {
    const print_style *common = &printer->base.style;
    const ripgrep_style *style = &printer->style;
    output *out = line->output;
    hf_bytes separator = line->is_context ? style->context_separator : style->match_separator;
    hf_bytes owed = {"", 0};
    bool has_name = shows_name(common, line->file);
    bool is_linked =
        has_name && (!style->has_headings || style->links.has_line) &&
        write_link(printer, out, line->file, common->line_numbers ? place.number : 0, place.column);
    if (has_name && !style->has_headings) {
        write_path(printer, out, line->file);
        owed = common->nul_after_name ? (hf_bytes){"", 1} : separator;
    }
    if (common->line_numbers)
        write_number(printer, out, place.number, PART_LINE, &owed, separator);
    if (common->columns && place.column)
        write_number(printer, out, place.column, PART_COLUMN, &owed, separator);
    if (common->byte_offsets)
        write_number(printer, out, place.offset - line->file->dropped_size, PART_COLUMN, &owed,
                     separator);
    end_link(printer, out, is_linked);
    output_write(out, owed.data, owed.size);
}
