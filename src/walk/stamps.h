/* Stamps tell whether a file or folder has changed since it was indexed. */
#ifndef HF_WALK_STAMPS_H
#define HF_WALK_STAMPS_H

#include <pthread.h>
#include <sys/stat.h>

#include "io/monitor.h"
#include "walk/subtree.h"

/* A hash of the size, the times and the inode. It is never 0, which stands for a file that could
 * not be read. Indexes store it, so it must not change. */
uint64_t hf_stamp_of(const struct stat *status);

/* A change in the same tick of the clock would leave the stamp as it is. So before reading what was
 * only just written, this waits for the next tick. Git calls the problem "racily clean". */
void hf_wait_until_changes_show(const struct stat *status);

/* Writing through a shared mapping changes a file's times only if the page was clean. So a file
 * that may have unwritten pages is synced before it is read, and then any later write shows. This
 * remembers what has been synced. It starts zeroed, except for its lock. */
typedef struct {
    pthread_mutex_t lock;
    unsigned files_synced; /* one by one */
    dev_t device;          /* all of which was synced at `time` */
    struct timespec time;
} hf_syncing;

void hf_make_writes_show(hf_syncing *syncing, int fd, const struct stat *status);

/* Sets the byte of each of the subtree's sources that no longer has its stamp. Those whose byte is
 * set already are not looked at. `fd` is the file or folder that the subtree now is, or -1 if it is
 * gone. A request to stop leaves the rest of the bytes as they are. */
hf_status hf_find_changes(const hf_index *index, hf_subtree subtree, int fd, unsigned threads,
                          const hf_monitor *monitor, uint8_t *changed);

#endif
