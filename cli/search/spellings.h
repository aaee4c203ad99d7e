/* Further spellings of the patterns, each put after its own. */
#ifndef CLI_SEARCH_SPELLINGS_H
#define CLI_SEARCH_SPELLINGS_H

#include "search/pattern_list.h"

/* The composed and the decomposed one. */
void add_normal_forms(pattern_list *list);

/* UTF-16LE and UTF-16BE, of each pattern that is text. Exits if one is not UTF-8. */
void add_wide_forms(pattern_list *list);

#endif
