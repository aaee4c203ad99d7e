/* How an occurrence looks where there are no lines: OFFSET:LABEL, BED or JSON. */
#ifndef CLI_PRINT_FORMAT_OCCURRENCE_H
#define CLI_PRINT_FORMAT_OCCURRENCE_H

#include "print/format.h"
#include "read/block.h"

void format_occurrence(formatter *format, const query *search, const block *piece,
                       const finding *found);

#endif
