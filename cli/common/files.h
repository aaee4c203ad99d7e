/* Whole files, for commands that exit with a message when one cannot be read or written. */
#ifndef CLI_COMMON_FILES_H
#define CLI_COMMON_FILES_H

#include "common/base.h"
#include "io/replacement.h"
#include "io/text_file.h"
#include "io/whole_file.h"

/* What cannot be mapped, such as a pipe, is read. */
hf_contents map_whole_file(const char *path);

/* From now on, gives back the pages of a large mapped file every millisecond, so that reading
 * through it takes little memory. They are read again if need be. Null ends that. */
void keep_forgetting_pages(const hf_contents *file);

hf_text_file read_text_file(const char *path);

/* Exits if the file exists, is not empty, and does not start so in any case of letters. After an
 * output flag, a wildcard must not cost the user a file. */
void refuse_to_replace_unless(const char *path, const char *start, const char *kind);

void begin_replacing(hf_replacement *file, const char *path);
void finish_replacing(hf_replacement *file);

/* These two set how signals are handled, which the libraries leave to the program. */

/* Makes a write past the limit on file sizes fail, instead of killing the program. */
void survive_size_limit(void);

/* Should this file be cut short while it is mapped, the program ends with a message. */
void guard_mapping(const char *path);

/* The guard with which a search survives the same for its inputs. Null if memory ran out. */
hf_bus_guard *guard_inputs(void);

#endif
