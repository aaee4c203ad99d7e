/* The pieces that ripgrep's output is made of: colours, paths, and the fields before a line. */
#ifndef CLI_PRINT_RIPGREP_PREFIX_H
#define CLI_PRINT_RIPGREP_PREFIX_H

#include "print/ripgrep/style.h"

/* Both write nothing unless the output has colour. */
void begin_look(ripgrep_printer *printer, output *out, colored_part part);
void end_look(ripgrep_printer *printer, output *out);

static inline void write_line_end(const ripgrep_printer *printer, output *out) {
    output_write(out, printer->line_end, printer->line_end_size);
}

/* A path that stands apart from any line, as a link to the file's start. */
void write_linked_path(ripgrep_printer *printer, output *out, const hf_file *file);

typedef struct {
    uint64_t number, offset;
    uint64_t column; /* from 1; 0 if there is none */
} line_place;

/* The path, the numbers, and their separators, as far as the style has them. */
void write_fields(ripgrep_printer *printer, const hf_line *line, line_place place);

#endif
