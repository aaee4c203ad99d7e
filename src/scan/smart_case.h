/* Smart case: case is ignored unless the user has typed a capital. */
#ifndef HF_SCAN_SMART_CASE_H
#define HF_SCAN_SMART_CASE_H

#include "io/pattern_list.h"

/* Whether case is to be ignored for the list's patterns and the options' conditions. */
bool hf_lacks_capitals(const hf_pattern_list *list, const hf_query_options *options);

#endif
