/* Looks over the patterns of a query for lines, once they are compiled. */
#ifndef HF_SCAN_PATTERN_CHECKS_H
#define HF_SCAN_PATTERN_CHECKS_H

#include "scan/query.h"

/* Notes in the query what the patterns are like. It fails if one can match no line, and names the
 * path, which may be null, as their source. */
bool hf_check_patterns(hf_query *query, const char *path, hf_fault *fault);

/* Warns if equal patterns have different values. */
void hf_check_values(const hf_query *query);

#endif
