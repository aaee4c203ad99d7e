/* Small syntaxes of hay's: its file of default flags, and escapes in separators. Both work in
 * place.
 */
#ifndef CLI_HAY_WORDS_H
#define CLI_HAY_WORDS_H

#include "common/base.h"

/* Each line is one word of a command line, without the spaces around it. Empty lines, and those
 * that start with #, are left out. The text has room for a NUL after it. The list ends with null,
 * and is the caller's to free. */
char **split_config(char *text, size_t size, size_t *count);

/* Turns \t, \n, \r, \0, \\ and \xFF into bytes. Any other backslash stays. */
hf_bytes unescape(char *text);

#endif
