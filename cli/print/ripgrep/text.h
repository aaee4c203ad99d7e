/* The text of one row of ripgrep's output: trimmed, coloured, and cut short if it is too long. */
#ifndef CLI_PRINT_RIPGREP_TEXT_H
#define CLI_PRINT_RIPGREP_TEXT_H

#include "print/ripgrep/style.h"

typedef struct {
    const uint8_t *text;     /* that the other fields count from */
    size_t start, end;       /* with the line end, if there is one */
    const hf_match *matches; /* in order; those that end before `start` should be few */
    size_t count;
} row_text;

/* It keeps at least one. */
row_text without_earlier_matches(row_text row);

/* The row without the white space at its start, if the style trims that. */
row_text trimmed_row(const ripgrep_printer *printer, row_text row);
row_text without_line_end(const ripgrep_printer *printer, row_text row);

static inline bool is_too_long(const ripgrep_printer *printer, row_text row) {
    return printer->style.max_columns && row.end - row.start > printer->style.max_columns;
}

/* Each of these writes a row of the line, and ends it. */

/* With the line end that it has. */
void write_plain_row(const ripgrep_printer *printer, const hf_line *line, row_text row);

/* With the style's line end. */
void write_colored_row(ripgrep_printer *printer, const hf_line *line, row_text row);

/* Its start, or only a remark. */
void write_long_row(ripgrep_printer *printer, const hf_line *line, row_text row);

#endif
