/* The messages of ripgrep's JSON Lines format. */
#ifndef CLI_PRINT_FORMAT_JSON_H
#define CLI_PRINT_FORMAT_JSON_H

#include "common/output.h"

typedef struct {
    double seconds;
    uint64_t searches, searches_with_match, bytes_searched, bytes_printed, matched_lines, matches;
} search_stats;

/* Sets the sink's callbacks for lines and occurrences. The first of a file's results brings that
 * file's "begin" message with it. */
void format_json(hf_sink *sink);

void json_begin(output *out, const hf_file *file);

/* The start of a line's message, up to its text. */
void json_open_line(const hf_line *line);

/* The field for a pattern's value, if it has one. */
void json_value(output *out, const hf_query *query, uint32_t pattern);

/* `binary_offset` is HF_UNKNOWN for a text file. */
void json_end(output *out, const hf_file *file, uint64_t binary_offset, const search_stats *stats);
void json_summary(output *out, double seconds, const search_stats *stats);

#endif
