/* Links that a terminal lets the user click, which open a file at a line. */
#ifndef CLI_PRINT_RIPGREP_HYPERLINKS_H
#define CLI_PRINT_RIPGREP_HYPERLINKS_H

#include "common/output.h"

#define END_OF_LINK "\33]8;;\33\\"

/* A zeroed one makes no links. */
typedef struct {
    const char *text; /* such as "vscode://file{path}:{line}:{column}" */
    bool has_line;
    char host[256];
} link_format;

/* The text is a format or the name of one, and must last. Returns what is wrong with it, or null.
 */
const char *read_link_format(const char *text, link_format *format);

/* Returns whether it has begun one, which it does only for a file that exists. */
bool begin_link(const link_format *format, output *out, const hf_file *file, uint64_t line,
                uint64_t column);

#endif
