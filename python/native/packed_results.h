/* The results of a file search as bytes. The search's threads pack them without the GIL, and Python
 * objects are made of them later, perhaps on another machine of a cluster. */
#ifndef PYTHON_PACKED_RESULTS_H
#define PYTHON_PACKED_RESULTS_H

#include "native.h"

/* These are callbacks of a sink that has `write`. The first two are for unpack_lines, the third is
 * for unpack_matches, and the last gives the text of the lines as it is. */
int pack_line(const hf_line *line, void *context);
int pack_occurrence_as_line(const hf_occurrence *found, void *context);
int pack_occurrence(const hf_occurrence *found, void *context);
int pack_text(const hf_line *lines, void *context);

#endif
