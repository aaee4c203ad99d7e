/* JSON Lines, to the byte as ripgrep writes them. */
#include "common/json.h"

#include <inttypes.h>

#include "print/ripgrep/formats.h"

static void write_submatch(const ripgrep_printer *printer, const hf_line *line,
                           const hf_match *match) {
    output *out = line->output;
    output_text(out, "{\"match\":");
    json_data(out, line->text + match->start, (size_t)(match->end - match->start));
    if (printer->base.style.replaces) {
        output replacement = gathered_output();
        write_replacement(printer, &replacement, line, match);
        output_text(out, ",\"replacement\":");
        json_data(out, replacement.size ? replacement.data : (const uint8_t *)"", replacement.size);
        output_free(&replacement);
    }
    json_field(out, "start", match->start);
    json_field(out, "end", match->end);
    json_value(out, printer->base.style.query, match->pattern);
    output_byte(out, '}');
}

static int write_line(const hf_line *line, void *context) {
    const ripgrep_printer *printer = context;
    output *out = line->output;
    json_open_line(line);
    if (printer->base.style.line_numbers)
        json_field(out, "line_number", line->number);
    else
        output_text(out, ",\"line_number\":null");
    json_field(out, "absolute_offset", line->offset - line->file->dropped_size);
    output_text(out, ",\"submatches\":[");
    for (size_t i = 0; i < line->match_count; i++) {
        if (i > 0)
            output_byte(out, ',');
        write_submatch(printer, line, &line->matches[i]);
    }
    output_text(out, "]}}\n");
    return 0;
}

void format_ripgrep_json(hf_sink *sink) {
    sink->end_line = write_line;
}

static void write_duration(output *out, double seconds) {
    uint64_t nanos = (uint64_t)(seconds * 1e9);
    output_format(out, "{\"human\":\"%.6fs\",\"nanos\":%" PRIu64 ",\"secs\":%" PRIu64 "}", seconds,
                  nanos % 1000000000, nanos / 1000000000);
}

/* In this one message the keys come in the order of the alphabet. */
void write_ripgrep_json_summary(output *out, double seconds, const search_stats *stats) {
    output_text(out, "{\"data\":{\"elapsed_total\":");
    write_duration(out, seconds);
    output_format(out, ",\"stats\":{\"bytes_printed\":%" PRIu64, stats->bytes_printed);
    json_field(out, "bytes_searched", stats->bytes_searched);
    output_text(out, ",\"elapsed\":");
    write_duration(out, stats->seconds);
    json_field(out, "matched_lines", stats->matched_lines);
    json_field(out, "matches", stats->matches);
    json_field(out, "searches", stats->searches);
    json_field(out, "searches_with_match", stats->searches_with_match);
    output_text(out, "}},\"type\":\"summary\"}\n");
}
