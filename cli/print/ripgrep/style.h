/* What ripgrep's output has beyond a print_style. */
#ifndef CLI_PRINT_RIPGREP_STYLE_H
#define CLI_PRINT_RIPGREP_STYLE_H

#include "print/printer.h"
#include "print/ripgrep/colors.h"
#include "print/ripgrep/hyperlinks.h"

typedef struct {
    bool lists_files, is_quiet, has_stats, includes_zero;
    bool has_headings, trims, has_crlf;
    uint64_t max_columns; /* or 0 */
    bool previews;        /* a line that is longer */
    const char *template; /* for replacing, if it is more than plain text; see template.h */

    hf_bytes match_separator, context_separator;
    hf_bytes group_separator; /* with null data there is none */
    char path_separator;      /* or 0 */

    look looks[COLORED_PARTS];
    link_format links;
} ripgrep_style;

typedef struct {
    result_printer base; /* this comes first, as its callbacks share the context */
    ripgrep_style style;

    /* These are worked out at the start. */
    look_escape escapes[COLORED_PARTS];
    bool colors_matches, colors_lines;
    bool spans_lines;
    const char *line_end;
    size_t line_end_size;
    const hf_select_options *select;
    int (*take_other_notice)(const hf_notice *notice, void *context);

    _Atomic uint64_t escape_bytes; /* which the statistics leave out */
    bool has_succeeded;
    bool searches_by_default; /* no path was given */
} ripgrep_printer;

#endif
