#include "io/replacement.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/lines.h"
#include "io/source.h"

bool hf_read_head_of_old_file(const char *path, uint8_t *head, size_t n, size_t *got,
                              hf_fault *fault) {
    struct stat status;
    *got = 0;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode) || status.st_size == 0)
        return true;
    hf_byte_source source = {0};
    int error = hf_source_open(&source, AT_FDCWD, &(hf_input){.name = path});
    if (!error && hf_source_has_positions(&source))
        *got = hf_source_read_at(&source, head, n, 0, &error);
    hf_source_close(&source);
    return !error || hf_fail_with_errno(fault, path, error);
}

void hf_replacement_cancel(hf_replacement *file) {
    if (file->fd >= 0)
        close(file->fd);
    if (file->temporary)
        unlink(file->temporary);
    free(file->target);
    free(file->temporary);
    *file = (hf_replacement){.path = file->path, .fd = -1};
}

static bool abandon(hf_replacement *file, int error, hf_fault *fault) {
    hf_replacement_cancel(file);
    return hf_fail_with_errno(fault, file->path, error);
}

/* The functions from here on that take no fault return false with errno set. */

/* The name holds the thread's id, so that no two writers that are alive share it. */
static bool choose_temporary_name(hf_replacement *file) {
    enum { SUFFIX = 32 };
    size_t size = strlen(file->target) + SUFFIX;
    if (!(file->temporary = malloc(size))) {
        errno = ENOMEM;
        return false;
    }
    size_t folder = hf_after_last((const uint8_t *)file->target, 0, size - SUFFIX, '/', 0);
    snprintf(file->temporary, size, "%.*s.%ld.tmp", (int)(folder + NAME_MAX - SUFFIX), file->target,
             (long)gettid());
    unlink(file->temporary); /* an earlier process that had this id may have left one */
    return true;
}

/* A file with no name leaves nothing behind if the program is killed. Giving it a name later needs
 * /proc. Returns -1 where that, or the file system's support, is missing. */
static int open_unnamed(const char *target) {
    char folder[PATH_MAX];
    if (snprintf(folder, sizeof folder, "%s", target) >= PATH_MAX ||
        access("/proc/self/fd", X_OK) != 0)
        return -1;
    return open(dirname(folder), O_TMPFILE | O_RDWR | O_CLOEXEC, 0666);
}

static bool create(hf_replacement *file, const struct stat *old) {
    char resolved[PATH_MAX];
    if (old && !realpath(file->path, resolved))
        return false;
    if (!(file->target = hf_copy_string(old ? resolved : file->path))) {
        errno = ENOMEM;
        return false;
    }
    if ((file->fd = open_unnamed(file->target)) < 0 && choose_temporary_name(file))
        file->fd = open(file->temporary, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, old ? 0600 : 0666);
    return file->fd >= 0 && (!old || fchmod(file->fd, old->st_mode & 0777) == 0);
}

bool hf_replacement_begin(hf_replacement *file, const char *path, hf_fault *fault) {
    *file = (hf_replacement){.path = path, .fd = -1};
    struct stat old;
    bool exists = stat(path, &old) == 0;
    if (!exists && errno != ENOENT)
        return abandon(file, errno, fault);
    /* A pipe or a device cannot be replaced, only written to. */
    bool is_open = exists && !S_ISREG(old.st_mode)
                       ? (file->fd = open(path, O_WRONLY | O_CLOEXEC)) >= 0
                       : create(file, exists ? &old : NULL);
    return is_open || abandon(file, errno, fault);
}

int hf_write_all(int fd, const void *data, size_t n) {
    for (size_t done = 0; done < n;) {
        ssize_t written = write(fd, (const uint8_t *)data + done, n - done);
        if (written < 0 && errno != EINTR)
            return errno;
        done += written > 0 ? (size_t)written : 0;
    }
    return 0;
}

int hf_replacement_write(const void *data, size_t n, void *context) {
    hf_replacement *file = context;
    return file->error ? file->error : (file->error = hf_write_all(file->fd, data, n));
}

void hf_replacement_sync(hf_replacement *file) {
    if (!file->error && file->target && !file->is_synced && fsync(file->fd) != 0)
        file->error = errno;
    file->is_synced = true;
}

static bool give_a_name(hf_replacement *file) {
    char self[64];
    snprintf(self, sizeof self, "/proc/self/fd/%d", file->fd);
    return choose_temporary_name(file) &&
           linkat(AT_FDCWD, self, AT_FDCWD, file->temporary, AT_SYMLINK_FOLLOW) == 0;
}

bool hf_replacement_finish(hf_replacement *file, hf_fault *fault) {
    hf_replacement_sync(file);
    if (file->error)
        return abandon(file, file->error, fault);
    if (file->target && !file->temporary && !give_a_name(file))
        return abandon(file, errno, fault);
    if (file->target && rename(file->temporary, file->target) != 0)
        return abandon(file, errno, fault);
    /* A file has been synced, so only a pipe or a device can still fail here. */
    int fd = file->fd;
    file->fd = -1;
    if (close(fd) != 0 && !file->target)
        return abandon(file, errno, fault);
    free(file->target);
    free(file->temporary);
    return true;
}
