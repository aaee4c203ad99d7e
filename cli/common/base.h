/* What every file of the commands uses. */
#ifndef CLI_COMMON_BASE_H
#define CLI_COMMON_BASE_H

#include <stdlib.h>

#include "base/lines.h"
#include "hayfork/scan.h"
#include "io/clock.h"

enum { EXIT_FOUND = 0, EXIT_NOT_FOUND = 1, EXIT_TROUBLE = 2 };

#endif
