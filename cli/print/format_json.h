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

/* `binary_offset` is HF_UNKNOWN for a text file. */
void json_end(output *out, const hf_file *file, uint64_t binary_offset, const search_stats *stats);
void json_summary(output *out, double seconds, const search_stats *stats);

#endif
