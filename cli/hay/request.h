/* hay's command line: read one flag at a time by read_flags.c, and then settled by settle.c. As in
 * ripgrep, the last of two flags that contradict each other wins. */
#ifndef CLI_HAY_REQUEST_H
#define CLI_HAY_REQUEST_H

#include "front/settle.h"
#include "hay/file_types.h"
#include "print/ripgrep/style.h"

typedef enum { UNSAID, NO, YES } choice;

typedef enum {
    MODE_LINES,
    MODE_JSON,
    MODE_COUNT,
    MODE_COUNT_MATCHES,
    MODE_FILES_WITH,
    MODE_FILES_WITHOUT,
    MODE_FILES, /* no mode before this overrules it or the next */
    MODE_TYPES,
} output_mode;

typedef struct {
    options opts;
    pending_flags pending;
    ripgrep_style style;
    file_types types;

    output_mode mode;
    choice headings, line_numbers, columns, line_buffered;
    enum { BINARY_SKIPPED, BINARY_SEARCHED, BINARY_AS_TEXT } binary;
    unsigned unrestricted; /* how often -u was given */
    bool passthru, vimgrep, only_matching;
    bool no_vcs, no_ignore_files, no_ignore_messages, globs_ignore_case;
    bool no_encoding; /* not even a byte-order mark counts */
    bool wants_expressions;
    const char *replacement;
    char *plain_replacement; /* that text without its $$ */

    /* Whether ripgrep has such output at all. Otherwise it is that of hayfork. */
    bool prints_as_ripgrep;
} hay_request;

/* For a command line of so many words. */
void begin_request(hay_request *request, size_t words);

/* Exits on a bad flag. The values must last, and may be changed in place. */
void read_flags(hay_request *request, char **words);

/* Exits if some flags cannot be used together. */
void settle_request(hay_request *request);

#endif
