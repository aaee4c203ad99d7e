/* Whole files, for commands that exit with a message when one cannot be read or written. */
#ifndef CLI_COMMON_FILES_H
#define CLI_COMMON_FILES_H

#include "common/base.h"
#include "io/replacement.h"
#include "io/text_file.h"
#include "io/whole_file.h"

hf_contents read_whole_file(const char *path);
hf_text_file read_text_file(const char *path);

void begin_replacing(hf_replacement *file, const char *path);
void finish_replacing(hf_replacement *file);

/* These two set how signals are handled, which the libraries leave to the program. */

/* Makes a write past the limit on file sizes fail, instead of killing the program. */
void survive_size_limit(void);

/* Should this file be cut short while it is mapped, the program ends with a message. */
void guard_mapping(const char *path);

#endif
