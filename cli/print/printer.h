/* The sink of a search command. It writes the formatted lines to standard output, prints what is
 * known only at the end of a file, passes notices on to standard error, and keeps the totals. */
#ifndef CLI_PRINT_PRINTER_H
#define CLI_PRINT_PRINTER_H

#include "common/unopened.h"
#include "print/format_json.h"
#include "print/style.h"

typedef struct {
    print_style style; /* this comes first, as the formatting callbacks take it for their context */
    output out;
    bool has_group;      /* some file has printed a group of lines */
    bool binary_matched; /* some binary file has matched */

    /* The file that is being printed. */
    bool is_in_file, has_separator;
    uint64_t bytes_printed;
    char **messages; /* about it, which follow its count */
    size_t message_count, message_capacity;

    bool has_selected, has_failed;
    search_stats stats;
    bool has_met_folder;
    char *first_hint; /* a tree could give thousands, so the others are only counted */
    uint64_t hints;
    unopened_files unopened;
    char *list_hint; /* about the patterns, for when nothing is found; the printer frees it */
} result_printer;

/* Returns the sink that feeds the printer. */
hf_sink printer_begin(result_printer *printer, const print_style *style);

/* These two are for a printer that builds on this one, and formats lines and counts its own way. */
hf_sink printer_begin_unformatted(result_printer *printer, const print_style *style);
void printer_end_file(result_printer *printer, const search_stats *stats);

/* Prints the patterns with their counts, or those that have none. */
void printer_print_tally(result_printer *printer, const uint64_t *counts);

/* Writes the last of the output and the hint, frees the printer, and returns the exit status. */
int printer_end(result_printer *printer, double seconds);

#endif
