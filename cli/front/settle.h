/* Makes the options consistent, once all the flags have been read. */
#ifndef CLI_FRONT_SETTLE_H
#define CLI_FRONT_SETTLE_H

#include "front/options.h"

/* Flags whose effect depends on others, in whatever order they come. */
typedef struct {
    bool quiet, json, vimgrep, window, bytes, fasta, has_signatures, raw, decompress;
    bool passthru, in_place, dry_run, paired;
    enum { ALPHABET_GUESSED, ALPHABET_DNA, ALPHABET_PROTEIN } alphabet;
    report_kind count, list, tally;  /* REPORT_LINES when not given */
    intmax_t before, after, context; /* -1 when not given */
    enum { COLOR_NEVER, COLOR_ALWAYS, COLOR_AUTO } color;
    const char *label;
} pending_flags;

static inline const char *tally_flag(report_kind kind) {
    return kind == REPORT_TALLY ? "--tally" : kind == REPORT_UNMATCHED ? "--unmatched" : "--report";
}

/* Each input so far is an operand, as a path, or a list of paths. Exits if some flags contradict
 * each other. */
void settle_options(options *opts, const pending_flags *pending);

/* If standard output is a file, this keeps the walk from searching that. */
void note_output_file(hf_walk_options *walk);

#endif
