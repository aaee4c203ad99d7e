/* The colours of the output, as SGR parameters. An empty one means no colour. */
#ifndef CLI_PRINT_COLORS_H
#define CLI_PRINT_COLORS_H

#include "common/base.h"

typedef struct {
    const char *selected_match, *context_match, *selected_line, *context_line;
    const char *file_name, *line_number, *byte_offset, *separator;
    bool swap_when_inverted; /* the two line colours */
    bool no_erase;           /* leave out "erase to the end of the line" */
} palette;

extern const palette NO_COLORS;

/* grep's colours, as changed by GREP_COLORS. */
palette palette_from_environment(void);

/* Whether --color=auto means colour. */
bool terminal_wants_color(void);

#endif
