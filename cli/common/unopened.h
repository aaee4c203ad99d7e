/* Counts the compressed files and archives that were taken as they are stored. Nothing in them can
 * be found that way, so one line at the end says so. */
#ifndef CLI_COMMON_UNOPENED_H
#define CLI_COMMON_UNOPENED_H

#include "common/base.h"

/* It starts zeroed. */
typedef struct {
    uint64_t compressed, archives;
    char *first; /* by name, so that the line is the same on any number of threads */
} unopened_files;

/* Returns whether the notice was about such a file. */
bool unopened_note(unopened_files *files, const hf_notice *notice);

/* Prints the line, if there were any. The advice names the flags for the two kinds. */
void unopened_report(const unopened_files *files, const char *for_compressed,
                     const char *for_archives);

void unopened_free(unopened_files *files);

#endif
