#include "print/format_json.h"

#include "common/json.h"

void format_json_begin_input(formatter *format) {
    if (format->has_begun)
        return;
    format->has_begun = true;
    json_open_message(format->out, "begin", format->name);
    output_text(format->out, "}}\n");
}

void format_json_begin_line(formatter *format) {
    const text_line *line = &format->line;
    format_json_begin_input(format);
    json_open_message(format->out, format->selected ? "match" : "context", format->name);
    output_text(format->out, ",\"lines\":");
    json_data(format->out, line->text, line->size + !line->unterminated);
    json_field(format->out, "line_number", line->number);
    json_field(format->out, "absolute_offset", line_offset(line, 0));
    output_text(format->out, ",\"submatches\":[");
}

void format_json_submatch(formatter *format, const uint8_t *text, size_t start, size_t end,
                          uint32_t pattern) {
    output_text(format->out, format->has_match ? ",{\"match\":" : "{\"match\":");
    json_data(format->out, text + start, end - start);
    json_field(format->out, "start", start);
    json_field(format->out, "end", end);
    json_field(format->out, "pattern",
               format->spelling_of ? format->spelling_of[pattern] : pattern);
}

void format_json_match(formatter *format, size_t start, size_t end, uint32_t pattern) {
    format_json_submatch(format, format->line.text, start, end, pattern);
    output_byte(format->out, '}');
}

void format_json_end_line(formatter *format) {
    output_text(format->out, "]}}\n");
}
