/* The sink that prints as ripgrep does. It leaves messages and hints to the usual printer. */
#ifndef CLI_PRINT_RIPGREP_PRINTER_H
#define CLI_PRINT_RIPGREP_PRINTER_H

#include "print/ripgrep/style.h"

/* The printer has its own style and `searches_by_default`. This sets the goal, and asks the search
 * for all that is printed. */
hf_sink ripgrep_printer_begin(ripgrep_printer *printer, const print_style *common,
                              hf_scan_options *scan);

/* As printer_end. */
int ripgrep_printer_end(ripgrep_printer *printer, double seconds);

#endif
