/* Makes the options consistent, once all the flags have been read. */
#ifndef CLI_SEARCH_SETTLE_H
#define CLI_SEARCH_SETTLE_H

#include "search/options.h"

/* Flags whose effect depends on others, in whatever order they come. */
typedef struct {
    bool quiet, json, vimgrep, window, bytes, fasta, has_signatures, raw, decompress;
    report_kind count, list, tally;  /* REPORT_LINES when not given */
    intmax_t before, after, context; /* -1 when not given */
    enum { COLOR_NEVER, COLOR_ALWAYS, COLOR_AUTO } color;
    const char *label;
} pending_flags;

/* Each input so far is an operand, as a path. Exits if some flags contradict each other. */
void settle_options(options *opts, const pending_flags *pending);

#endif
