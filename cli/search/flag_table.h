/* The ids of hayfork's flags that have no letter, and that hay does not share. */
#ifndef CLI_SEARCH_FLAG_TABLE_H
#define CLI_SEARCH_FLAG_TABLE_H

#include "front/shared_flags.h"

enum {
    FLAG_BINARY_FILES = FLAG_FIRST_UNSHARED,
    FLAG_COLOR,
    FLAG_COLUMN,
    FLAG_COUNT_MATCHES,
    FLAG_ENCODING,
    FLAG_EXCLUDE,
    FLAG_EXCLUDE_DIR,
    FLAG_EXCLUDE_FROM,
    FLAG_GITIGNORE,
    FLAG_GROUP_SEPARATOR,
    FLAG_HELP,
    FLAG_INCLUDE,
    FLAG_JSON,
    FLAG_LABEL,
    FLAG_LINE_BUFFERED,
    FLAG_NO_GROUP_SEPARATOR,
    FLAG_NO_IGNORE_CASE,
    FLAG_PASSTHRU,
    FLAG_REPLACE,
    FLAG_STATS,
    FLAG_VIMGREP,
};

#endif
