/* A whole search, once the flags are settled: the query is made, libhayfork-scan searches, and a
 * printer prints. */
#ifndef CLI_FRONT_RUN_H
#define CLI_FRONT_RUN_H

#include "front/options.h"
#include "print/printer.h"

/* The printer's place in a search. */
typedef struct {
    result_printer *printer;
    /* Begins the printer, and returns its sink. It may adjust the options to the query. */
    hf_sink (*begin)(result_printer *printer, options *opts);
    /* Ends it, and returns the exit status. */
    int (*end)(result_printer *printer, double seconds);
} printing;

/* Returns the exit status, and frees the options. With null, the output is that of hayfork. */
int run_search(options *opts, const printing *how);

#endif
