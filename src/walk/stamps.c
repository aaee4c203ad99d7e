#include "walk/stamps.h"

#include <stdatomic.h>
#include <time.h>
#include <unistd.h>
#define XXH_INLINE_ALL
#include <xxhash.h>

#include "io/allocation.h"
#include "io/paths.h"
#include "io/threads.h"

uint64_t hf_stamp_of(const struct stat *status) {
    int64_t facts[] = {status->st_size,        status->st_mtim.tv_sec,  status->st_mtim.tv_nsec,
                       status->st_ctim.tv_sec, status->st_ctim.tv_nsec, (int64_t)status->st_ino};
    return XXH3_64bits(facts, sizeof facts) | 1;
}

void hf_wait_until_changes_show(const struct stat *status) {
    /* Without a fraction, the file system may count in steps of two seconds. */
    int64_t step = status->st_ctim.tv_nsec ? 0 : 2;
    for (struct timespec now; clock_gettime(CLOCK_REALTIME_COARSE, &now) == 0; usleep(1000)) {
        int64_t seconds = (int64_t)status->st_ctim.tv_sec + step - now.tv_sec;
        if (seconds < 0 || seconds > step + 1 ||
            (seconds == 0 && now.tv_nsec > status->st_ctim.tv_nsec))
            return;
    }
}

static bool is_before(struct timespec a, struct timespec b) {
    return a.tv_sec != b.tv_sec ? a.tv_sec < b.tv_sec : a.tv_nsec < b.tv_nsec;
}

void hf_make_writes_show(hf_syncing *syncing, int fd, const struct stat *status) {
    /* The kernel writes pages back within a minute, or within ten on a laptop. */
    enum { RECENT_SECONDS = 15 * 60, MOST_ONE_BY_ONE = 500 };
    struct timespec now;
    if (clock_gettime(CLOCK_REALTIME_COARSE, &now) != 0 ||
        now.tv_sec - status->st_ctim.tv_sec > RECENT_SECONDS)
        return;
    pthread_mutex_lock(&syncing->lock);
    bool is_synced = syncing->device == status->st_dev && is_before(status->st_ctim, syncing->time);
    /* For a tree that was just unpacked, one sync of the file system is much faster. */
    if (!is_synced && ++syncing->files_synced % MOST_ONE_BY_ONE == 0 && syncfs(fd) == 0) {
        syncing->device = status->st_dev;
        syncing->time = now;
        is_synced = true;
    }
    pthread_mutex_unlock(&syncing->lock);
    if (!is_synced)
        fdatasync(fd);
}

enum { BATCH = 512 };

typedef struct {
    const hf_index *index;
    hf_subtree subtree;
    int base;
    const hf_monitor *monitor;
    uint8_t *changed;
    _Atomic size_t next;
    _Atomic int status;
} change_search;

/* Looking a name up in its open folder takes half as long as following its whole path. */
typedef struct {
    const char *path;
    size_t size;
    int fd;
} open_parent;

/* Returns 0 if the path cannot be looked at. */
static uint64_t stamp_at(change_search *search, open_parent *parent, const char *path) {
    const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path;
    size_t size = (size_t)(name - path);
    if (size > 0 && (size != parent->size || memcmp(path, parent->path, size) != 0)) {
        char *folder = hf_new_string(path, size);
        if (!folder) {
            search->status = HF_ERROR_NO_MEMORY;
            return 0;
        }
        if (parent->fd >= 0)
            close(parent->fd);
        *parent =
            (open_parent){path, size, hf_open_path(search->base, folder, O_PATH | O_DIRECTORY)};
        free(folder);
    }
    struct stat status;
    int folder = size > 0 ? parent->fd : search->base;
    return fstatat(folder, name, &status, *name ? 0 : AT_EMPTY_PATH) == 0 ? hf_stamp_of(&status)
                                                                          : 0;
}

static void *check_sources(void *context) {
    change_search *search = context;
    size_t end = search->subtree.end;
    open_parent parent = {.fd = -1};
    for (size_t first; !hf_should_stop(search->monitor) &&
                       (first = atomic_fetch_add(&search->next, BATCH)) < end;)
        for (size_t i = first; i < hf_min(first + BATCH, end); i++) {
            if (search->changed[i])
                continue;
            hf_source source;
            hf_status status = hf_source_within(search->index, search->subtree, i, &source);
            if (status != HF_OK)
                search->status = status;
            else
                search->changed[i] =
                    !source.stamp || stamp_at(search, &parent, source.name) != source.stamp;
        }
    if (parent.fd >= 0)
        close(parent.fd);
    return NULL;
}

hf_status hf_find_changes(const hf_index *index, hf_subtree subtree, int fd, unsigned threads,
                          const hf_monitor *monitor, uint8_t *changed) {
    change_search search = {
        .index = index, .subtree = subtree, .base = fd, .monitor = monitor, .next = subtree.first};
    search.changed = changed;
    hf_run_on_threads((unsigned)hf_min(threads, (subtree.end - subtree.first) / BATCH + 1),
                      check_sources, &search);
    return (hf_status)search.status;
}
