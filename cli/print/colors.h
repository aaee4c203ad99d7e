/* The colours of the output. */
#ifndef CLI_PRINT_COLORS_H
#define CLI_PRINT_COLORS_H

#include "common/base.h"

/* At least so many bytes can be read at an escape sequence, so that a short one is copied in one
 * move. */
enum { ESCAPE_PADDING = 16 };

/* The escape sequence that turns a colour on. A size of 0 means no colour. */
typedef struct {
    const char *escape;
    size_t size;
} color_code;

/* A zeroed palette has no colours. */
typedef struct {
    color_code selected_match, context_match, selected_line, context_line;
    color_code file_name, line_number, byte_offset, separator;
    bool swap_when_inverted; /* the two line colours */
    bool no_erase;           /* leave out "erase to the end of the line" */
} palette;

/* grep's colours, as changed by GREP_COLORS. */
palette palette_from_environment(void);

/* Whether --color=auto means colour. */
bool terminal_wants_color(void);

#endif
