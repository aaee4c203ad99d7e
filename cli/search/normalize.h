/* The composed and the decomposed spelling of patterns. */
#ifndef CLI_NORMALIZE_H
#define CLI_NORMALIZE_H

#include "search/pattern_list.h"

/* Puts after each pattern its other spellings, and fills in `spelling_of`. */
void add_spellings(pattern_list *list);

#endif
