/* Writing JSON, and the messages of ripgrep's JSON Lines format. */
#ifndef CLI_COMMON_JSON_H
#define CLI_COMMON_JSON_H

#include "common/output.h"

typedef struct {
    double seconds;
    uint64_t searches, searches_with_match, bytes_searched, bytes_printed, matched_lines, matches;
} search_stats;

/* A string of valid UTF-8, in quotes. */
void json_string(output *out, const void *text, size_t size);

/* {"text":...} for UTF-8, and else {"bytes":...} in base64. */
void json_data(output *out, const void *data, size_t size);

/* Writes ,"name":number */
void json_field(output *out, const char *name, uint64_t number);

/* Writes {"type":"TYPE","data":{"path":... and leaves both objects open. */
void json_open_message(output *out, const char *type, const char *path);

/* `binary_offset` is UINT64_MAX for a text file. */
void json_end(output *out, const char *path, uint64_t binary_offset, const search_stats *stats);
void json_summary(output *out, double seconds, const search_stats *stats);

#endif
