#ifndef CLI_GRID_FLAG_TABLE_H
#define CLI_GRID_FLAG_TABLE_H

#include "common/flags.h"

enum { FLAG_HELP = FLAG_FIRST_WITHOUT_LETTER, FLAG_MARK, FLAG_STATS };

#endif
