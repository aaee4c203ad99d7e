/* Help for people who have typed what another search command would have understood. */
#ifndef CLI_FRONT_SLIPS_H
#define CLI_FRONT_SLIPS_H

#include "front/options.h"

/* The first typed pattern that looks like a regular expression, or null. */
const char *find_regular_expression(const pattern_options *patterns);

/* The hint for when that finds nothing, or null. The caller frees it. */
char *hint_of_regular_expression(const pattern_options *patterns);

#endif
