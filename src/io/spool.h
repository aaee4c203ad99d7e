/* Holds output until it is known to be wanted: a little in memory, and more in a temporary file
 * that has no name. */
#ifndef HF_IO_SPOOL_H
#define HF_IO_SPOOL_H

#include "io/backlog.h"

/* It starts zeroed. */
typedef struct {
    hf_backlog held;
    bool has_file;
    int fd;
    uint64_t file_size;
    int error; /* the errno value of the first failure, after which nothing more is held */
} hf_spool;

void hf_spool_add(hf_spool *spool, const void *bytes, size_t n);

/* Gives all that was added, in order, and never splits what one call added. Returns false if the
 * writer asked to stop. It sets `error` if it could not give all. */
bool hf_spool_replay(hf_spool *spool, hf_writer write, void *context);

/* Drops all that it holds. It can be used again. */
void hf_spool_clear(hf_spool *spool);

/* Where the file is made. */
const char *hf_temporary_folder(void);

#endif
