#include "print/format_occurrence.h"

#include "common/json.h"
#include "print/format_json.h"

typedef struct {
    const uint8_t *text;
    size_t size, before, after; /* the latter two are what --dump adds */
    uint64_t offset;            /* in the file, or in the record */
    uint32_t pattern;
    hf_bytes label;
    const char *encoding;
    hf_bytes record;
    char strand; /* 0 outside sequences */
} occurrence;

static void write_bed(formatter *format, const occurrence *found) {
    output *out = format->out;
    /* A prefix would make the first column wrong, so only -H gives one. */
    if (format->opts->names == NAMES_ALWAYS)
        format_name_prefix(format, ':');
    output_write(out, found->record.data, found->record.size);
    output_byte(out, '\t');
    output_number(out, found->offset, 0);
    output_byte(out, '\t');
    output_number(out, found->offset + found->size, 0);
    output_byte(out, '\t');
    output_write(out, found->label.data, found->label.size);
    output_write(out, found->strand == '+' ? "\t0\t+\n" : "\t0\t-\n", 5);
}

static void write_dump_row(const formatter *format, const occurrence *found, size_t row) {
    enum { WIDTH = 16 };
    static const char digits[] = "0123456789abcdef";
    const uint8_t *text = found->text - found->before;
    size_t size = found->before + found->size + found->after, end = min_size(row + WIDTH, size);
    const char *colors[WIDTH] = {0};
    output_format(format->out, "  %08jx ", (uintmax_t)(found->offset - found->before + row));
    for (size_t at = row; at < row + WIDTH; at++) {
        bool is_inside = at >= found->before && at < found->before + found->size;
        colors[at - row] = is_inside ? format->opts->colors.selected_match : "";
        output_text(format->out, at - row == WIDTH / 2 ? "  " : " ");
        if (at < end)
            format_colored(format, colors[at - row],
                           (char[]){digits[text[at] >> 4], digits[text[at] & 15]}, 2);
        else
            output_text(format->out, "  ");
    }
    output_text(format->out, "  |");
    for (size_t at = row; at < end; at++)
        format_colored(format, colors[at - row],
                       text[at] >= ' ' && text[at] < 0x7F ? (const char *)text + at : ".", 1);
    output_text(format->out, "|\n");
}

static void write_offset_and_label(formatter *format, const occurrence *found) {
    const options *opts = format->opts;
    if (format->shows_name)
        format_name_prefix(format, ':');
    format_number_prefix(format, found->offset, opts->colors.byte_offset, ':');
    format_colored(format, opts->colors.selected_match, found->label.data, found->label.size);
    if (found->encoding) {
        output_byte(format->out, ':');
        output_text(format->out, found->encoding);
    }
    output_byte(format->out, '\n');
    for (size_t row = 0; opts->dumps && row < found->before + found->size + found->after; row += 16)
        write_dump_row(format, found, row);
}

static void write_json(formatter *format, const occurrence *found) {
    output *out = format->out;
    format_json_begin_input(format);
    json_open_message(out, "match", format->name);
    output_text(out, ",\"lines\":");
    json_data(out, found->text - found->before, found->before + found->size + found->after);
    output_text(out, ",\"line_number\":null");
    json_field(out, "absolute_offset", found->offset - found->before);
    if (found->strand) {
        output_text(out, ",\"record\":");
        json_data(out, found->record.data, found->record.size);
    }
    output_text(out, ",\"submatches\":[");
    format_json_submatch(format, found->text - found->before, found->before,
                         found->before + found->size, found->pattern);
    output_text(out, ",\"label\":");
    json_data(out, found->label.data, found->label.size);
    if (found->encoding)
        output_format(out, ",\"encoding\":\"%s\"", found->encoding);
    if (found->strand)
        output_format(out, ",\"strand\":\"%c\"", found->strand);
    output_text(out, "}]}}\n");
}

static const sequence_record *record_at(const record_list *records, size_t place) {
    size_t low = 0;
    for (size_t high = records->count; high - low > 1;) {
        size_t middle = (low + high) / 2;
        *(records->items[middle].start <= place ? &low : &high) = middle;
    }
    return &records->items[low];
}

void format_occurrence(formatter *format, const query *search, const block *piece,
                       const finding *found) {
    const options *opts = format->opts;
    uint32_t pattern = found->value & ~HF_ON_MINUS_STRAND;
    occurrence shown = {.text = piece->text + found->start,
                        .size = found->end - found->start,
                        .before = min_size(found->start, opts->window),
                        .after = min_size(piece->size - found->end, opts->window),
                        .offset = piece->offset + found->start,
                        .pattern = pattern,
                        .label = label_of(search, pattern),
                        .encoding =
                            search->list.notes ? search->list.notes[pattern].encoding : NULL};
    if (opts->subject == SUBJECT_SEQUENCES) {
        const sequence_record *record = record_at(&piece->records, found->start);
        shown.offset = record->position + (found->start - record->start);
        shown.record = (hf_bytes){piece->records.ids + record->id_at, record->id_size};
        shown.strand = pattern == found->value ? '+' : '-';
    }
    if (opts->style == STYLE_JSON)
        write_json(format, &shown);
    else if (shown.strand)
        write_bed(format, &shown);
    else
        write_offset_and_label(format, &shown);
}
