/* The callbacks that format lines and occurrences. Many threads call them at once, so they keep no
 * state. Their context points to a struct that starts with a print_style. */
#ifndef CLI_PRINT_FORMAT_H
#define CLI_PRINT_FORMAT_H

#include "common/output.h"
#include "print/style.h"

/* Each of these sets the sink's callbacks for one kind of output. */

/* Lines as grep prints them, and as --vimgrep does. */
void format_lines(hf_sink *sink, const print_style *style);

/* Occurrences as OFFSET:LABEL, or in sequences as BED. */
void format_occurrences(hf_sink *sink);

#endif
