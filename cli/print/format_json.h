/* Lines as ripgrep's "match" and "context" messages. format.c calls these for --json. */
#ifndef CLI_PRINT_FORMAT_JSON_H
#define CLI_PRINT_FORMAT_JSON_H

#include "print/format.h"

/* Writes the input's "begin" message, unless that is done. */
void format_json_begin_input(formatter *format);

/* Leaves its object open. */
void format_json_submatch(formatter *format, const uint8_t *text, size_t start, size_t end,
                          uint32_t pattern);

void format_json_begin_line(formatter *format);
void format_json_match(formatter *format, size_t start, size_t end, uint32_t pattern);
void format_json_end_line(formatter *format);

#endif
