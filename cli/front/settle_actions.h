/* Settles the flags that do more than find lines: tables, conditions, replacing and whole records.
 */
#ifndef CLI_FRONT_SETTLE_ACTIONS_H
#define CLI_FRONT_SETTLE_ACTIONS_H

#include "front/settle.h"

/* Whether a file of patterns is standard input. */
bool has_piped_patterns(const pattern_options *patterns);

/* The unit, the report and the style have been settled. Exits if flags contradict each other. */
void settle_actions(options *opts, const pending_flags *pending);

#endif
