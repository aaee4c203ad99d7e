/* The callbacks that format lines as ripgrep does. Many threads call them at once. Their context is
 * a ripgrep_printer. */
#ifndef CLI_PRINT_RIPGREP_FORMATS_H
#define CLI_PRINT_RIPGREP_FORMATS_H

#include "print/ripgrep/style.h"
#include "print/ripgrep/template.h"

/* Each sets the sink's callbacks for one kind of output. */
void format_ripgrep_lines(hf_sink *sink, const ripgrep_printer *printer);
void format_ripgrep_json(hf_sink *sink);

void write_ripgrep_separator(const ripgrep_printer *printer, output *out);
void write_ripgrep_json_summary(output *out, double seconds, const search_stats *stats);

static inline void write_replacement(const ripgrep_printer *printer, output *out,
                                     const hf_line *line, const hf_match *match) {
    hf_bytes shown = shown_match(&printer->base.style, line->text, match);
    if (printer->style.template)
        fill_template(out, printer->style.template,
                      (hf_bytes){line->text + match->start, (size_t)(match->end - match->start)});
    else
        output_write(out, shown.data, shown.size);
}

#endif
