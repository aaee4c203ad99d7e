#ifndef CLI_COMMON_HELP_H
#define CLI_COMMON_HELP_H

#include "common/flags.h"

/* Both print on standard output, and exit. */
_Noreturn void exit_with_help(const flag_table *table);
_Noreturn void exit_with_version(void);

#endif
