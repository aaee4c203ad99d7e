/* A progress bar on standard error, if that is a terminal and the work has taken a second. */
#ifndef CLI_COMMON_PROGRESS_H
#define CLI_COMMON_PROGRESS_H

#include "common/base.h"

void progress_start(void);

/* An hf_progress_callback, which needs no context. */
void progress_note(hf_progress_kind kind, uint64_t bytes, void *context);

/* Bracket every write to standard output or error, so that none meets the bar. `ends_line` says
 * whether what was written did. */
void progress_before_writing(int fd);
void progress_after_writing(int fd, bool ends_line);

/* Erases the bar for good. */
void progress_stop(void);

#endif
