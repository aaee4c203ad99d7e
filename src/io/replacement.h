/* Atomic replacement: a new file takes the old one's place only when it is whole and on the disk.
 *
 * A write past the limit on file sizes raises SIGXFSZ. A program that ignores that signal gets a
 * failure here instead. */
#ifndef HF_IO_REPLACEMENT_H
#define HF_IO_REPLACEMENT_H

#include "io/fault.h"

typedef struct {
    const char *path; /* as the user gave it */
    char *target;     /* with links resolved; null for a pipe or a device */
    char *temporary;  /* the new file's name, if it has one yet */
    int fd;
    bool is_synced;
    int error; /* the errno value of the first write that failed */
} hf_replacement;

/* Returns 0 or an errno value. */
int hf_write_all(int fd, const void *data, size_t n);

/* Reads up to n first bytes of the file that would be replaced, so that the caller can see what it
 * is. There are none unless that is a regular file. */
bool hf_read_head_of_old_file(const char *path, uint8_t *head, size_t n, size_t *got,
                              hf_fault *fault);

/* After a success, either hf_replacement_finish or hf_replacement_cancel must follow. */
bool hf_replacement_begin(hf_replacement *file, const char *path, hf_fault *fault);

/* An hf_writer. A failure is kept for hf_replacement_finish to report. */
int hf_replacement_write(const void *data, size_t n, void *file);

/* Does the slow part of finishing, so that a last check can come just before the rest. */
void hf_replacement_sync(hf_replacement *file);

bool hf_replacement_finish(hf_replacement *file, hf_fault *fault);

/* Leaves the old file as it was. */
void hf_replacement_cancel(hf_replacement *file);

#endif
