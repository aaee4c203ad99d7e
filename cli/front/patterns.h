/* Makes the command line's patterns into a query. */
#ifndef CLI_FRONT_PATTERNS_H
#define CLI_FRONT_PATTERNS_H

#include "front/options.h"

/* It saves the query too, if the options say so. Exits on an error. *hint is null, or a new string
 * that says what may be wrong with the lists. */
hf_query *make_query(const options *opts, char **hint);

#endif
