#include "print/format_json.h"

#include <inttypes.h>
#include <stdio.h>

#include "common/json.h"
#include "print/style.h"

/* Writes {"type":"TYPE","data":{"path":... and leaves both objects open. */
HF_INLINE void open_message(output *out, const char *type, const hf_file *file) {
    output_text(out, "{\"type\":\"");
    output_text(out, type);
    output_text(out, "\",\"data\":{\"path\":");
    json_data(out, file->name, file->name_size);
}

void json_begin(output *out, const hf_file *file) {
    open_message(out, "begin", file);
    output_text(out, "}}\n");
}

void json_value(output *out, const hf_query *query, uint32_t pattern) {
    hf_bytes value = hf_query_value(query, pattern);
    if (value.data) {
        output_text(out, ",\"value\":");
        json_data(out, value.data, value.size);
    }
}

/* Leaves its object open. */
static void open_submatch(const print_style *style, output *out, const char *text,
                          const hf_match *match) {
    output_text(out, "{\"match\":");
    json_data(out, text + match->start, (size_t)(match->end - match->start));
    json_field(out, "start", match->start);
    json_field(out, "end", match->end);
    json_field(out, "pattern", match->pattern);
    json_value(out, style->query, match->pattern);
    if (style->replaces) {
        hf_bytes shown = shown_match(style, text, match);
        output_text(out, ",\"replacement\":");
        json_data(out, shown.data, shown.size);
    }
}

void json_open_line(const hf_line *line) {
    output *out = line->output;
    if (line->is_first)
        json_begin(out, line->file);
    open_message(out, line->is_context ? "context" : "match", line->file);
    output_text(out, ",\"lines\":");
    json_data(out, line->text, line->size + !line->is_unterminated);
}

static int begin_line(const hf_line *line, void *context) {
    (void)context;
    output *out = line->output;
    json_open_line(line);
    json_field(out, "line_number", line->number);
    json_field(out, "absolute_offset", line->offset);
    output_text(out, ",\"submatches\":[");
    return 0;
}

static int write_match(const hf_line *line, const hf_match *match, void *style) {
    if (line->match_count > 0)
        output_byte(line->output, ',');
    open_submatch(style, line->output, line->text, match);
    output_byte(line->output, '}');
    return 0;
}

static int end_line(const hf_line *line, void *context) {
    (void)context;
    output_text(line->output, "]}}\n");
    return 0;
}

static int write_occurrence(const hf_occurrence *occurrence, void *style) {
    output *out = occurrence->output;
    const char *text = occurrence->text - occurrence->before;
    hf_match match = {occurrence->before, occurrence->before + occurrence->size,
                      occurrence->pattern};
    if (occurrence->is_first)
        json_begin(out, occurrence->file);
    open_message(out, "match", occurrence->file);
    output_text(out, ",\"lines\":");
    json_data(out, text, (size_t)match.end + occurrence->after);
    output_text(out, ",\"line_number\":null");
    json_field(out, "absolute_offset", occurrence->offset - occurrence->before);
    if (occurrence->strand) {
        output_text(out, ",\"record\":");
        json_data(out, occurrence->record.data, occurrence->record.size);
    }
    output_text(out, ",\"submatches\":[");
    open_submatch(style, out, text, &match);
    output_text(out, ",\"label\":");
    json_data(out, occurrence->label.data, occurrence->label.size);
    if (occurrence->encoding)
        output_format(out, ",\"encoding\":\"%s\"", occurrence->encoding);
    if (occurrence->strand)
        output_format(out, ",\"strand\":\"%c\"", occurrence->strand);
    output_text(out, "}]}}\n");
    return 0;
}

void format_json(hf_sink *sink) {
    sink->line = begin_line;
    sink->match = write_match;
    sink->end_line = end_line;
    sink->occurrence = write_occurrence;
}

static void write_duration(output *out, double seconds) {
    uint64_t nanos = (uint64_t)(seconds * 1e9);
    char text[120];
    snprintf(text, sizeof text, "{\"secs\":%" PRIu64 ",\"nanos\":%" PRIu64 ",\"human\":\"%.6fs\"}",
             nanos / 1000000000, nanos % 1000000000, seconds);
    output_text(out, text);
}

static void end_with_stats(output *out, const search_stats *stats) {
    output_text(out, ",\"stats\":{\"elapsed\":");
    write_duration(out, stats->seconds);
    json_field(out, "searches", stats->searches);
    json_field(out, "searches_with_match", stats->searches_with_match);
    json_field(out, "bytes_searched", stats->bytes_searched);
    json_field(out, "bytes_printed", stats->bytes_printed);
    json_field(out, "matched_lines", stats->matched_lines);
    json_field(out, "matches", stats->matches);
    output_text(out, "}}}\n");
}

void json_end(output *out, const hf_file *file, uint64_t binary_offset, const search_stats *stats) {
    open_message(out, "end", file);
    if (binary_offset == HF_UNKNOWN)
        output_text(out, ",\"binary_offset\":null");
    else
        json_field(out, "binary_offset", binary_offset);
    end_with_stats(out, stats);
}

void json_summary(output *out, double seconds, const search_stats *stats) {
    output_text(out, "{\"type\":\"summary\",\"data\":{\"elapsed_total\":");
    write_duration(out, seconds);
    end_with_stats(out, stats);
}
