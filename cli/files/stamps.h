/* Stamps tell whether a file or folder has changed since it was indexed. */
#ifndef CLI_FILES_STAMPS_H
#define CLI_FILES_STAMPS_H

#include <sys/stat.h>

#include <hayfork/index.h>

#include "common/base.h"

/* Never 0, which stands for what could not be read. */
uint64_t stamp_of(const struct stat *status);

/* A change in the same tick of the clock would leave the stamp as it is. So before reading what was
 * only just written, this waits for the next tick. */
void wait_until_changes_show(const struct stat *status);

/* Sets the byte of each source whose stamp is no longer its own. */
hf_status find_changes(const hf_index *index, unsigned threads, uint8_t *changed);

#endif
