#include "common/stored.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <signal.h>
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

#include "common/message.h"
#include "common/paths.h"
#include "read/source.h"

static source open_or_die(const char *path) {
    source from = {0};
    int error = source_open(&from, strcmp(path, "-") == 0 ? NULL : path);
    if (error)
        die("%s: %s", path, strerror(error));
    return from;
}

void refuse_if_huge(const char *path, uint64_t size) {
    if (size > HF_MAX_SET_BYTES || size > SIZE_MAX / 2)
        die("%s: too large to hold in memory; the limit is 4 GB", path);
}

static file_contents read_to_end(source *from, const char *path) {
    refuse_if_huge(path, source_size(from));
    size_t capacity = max_size((size_t)source_size(from) + 2, 1 << 10);
    file_contents contents = {allocate_large(capacity, 1), 0, false};
    for (size_t got;
         (got = source_read(from, contents.data + contents.size, capacity - 1 - contents.size));) {
        refuse_if_huge(path, contents.size += got);
        contents.data = grow(contents.data, &capacity, contents.size + 2, 1);
    }
    if (from->error)
        die("%s: %s", path, strerror(from->error));
    source_close(from);
    contents.data[contents.size] = 0;
    return contents;
}

file_contents read_whole_file(const char *path) {
    source from = open_or_die(path);
    return read_to_end(&from, path);
}

file_contents read_file_if_there(const char *path) {
    source from = {0};
    struct stat status;
    if (stat_path(path, &status) != 0 || !S_ISREG(status.st_mode) || source_open(&from, path) != 0)
        return (file_contents){0};
    return read_to_end(&from, path);
}

static char lost_mapping_message[512];

static void report_lost_mapping(int signal_number) {
    (void)signal_number;
    ssize_t written = write(STDERR_FILENO, lost_mapping_message, strlen(lost_mapping_message));
    (void)written;
    _exit(EXIT_TROUBLE);
}

file_contents map_whole_file(const char *path, bool will_read_all) {
    source from = open_or_die(path);
    size_t size =
        from.is_stdin || source_size(&from) > SIZE_MAX / 2 ? 0 : (size_t)source_size(&from);
    void *data = size ? mmap(NULL, size, PROT_READ,
                             MAP_PRIVATE | (will_read_all ? MAP_POPULATE : 0), from.fd, 0)
                      : MAP_FAILED;
    if (data == MAP_FAILED)
        return read_to_end(&from, path);
    source_close(&from);
    snprintf(lost_mapping_message, sizeof lost_mapping_message,
             "%s: %.400s: cut short or unreadable while in use\n", program_name, path);
    signal(SIGBUS, report_lost_mapping);
    return (file_contents){data, size, true};
}

void release_contents(file_contents *contents) {
    if (contents->mapped)
        munmap(contents->data, contents->size);
    else
        free(contents->data);
    *contents = (file_contents){0};
}

void replacement_cancel(const replacement *file) {
    if (file->temporary)
        unlink(file->temporary);
}

static _Noreturn void abandon(const replacement *file) {
    int error = errno;
    replacement_cancel(file);
    die("%s: %s", file->path, strerror(error));
}

static char *temporary_name(const replacement *file) {
    char *name = formatted("%s.%ld.tmp", file->target, (long)getpid());
    unlink(name); /* left by an earlier process that had this number */
    return name;
}

void replacement_begin(replacement *file, const char *path) {
    *file = (replacement){.path = path};
    signal(SIGXFSZ, SIG_IGN);
    struct stat old;
    bool exists = stat(path, &old) == 0;
    if (exists && !S_ISREG(old.st_mode)) { /* a pipe or a device can only be written to */
        if ((file->fd = open(path, O_WRONLY | O_CLOEXEC)) < 0)
            abandon(file);
        return;
    }
    file->target = exists ? realpath(path, NULL) : formatted("%s", path);
    if (!file->target)
        abandon(file);
    /* A file with no name leaves nothing behind if the program is killed. */
    char *folder = formatted("%s", file->target);
    file->fd = access("/proc/self/fd", X_OK) == 0
                   ? open(dirname(folder), O_TMPFILE | O_RDWR | O_CLOEXEC, 0666)
                   : -1;
    free(folder);
    if (file->fd < 0) {
        file->temporary = temporary_name(file);
        file->fd = open(file->temporary, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    }
    if (file->fd < 0 || (exists && fchmod(file->fd, old.st_mode & 0777) != 0))
        abandon(file);
}

int replacement_write(const void *data, size_t n, void *context) {
    replacement *file = context;
    for (size_t done = 0; done < n;) {
        ssize_t written = write(file->fd, (const uint8_t *)data + done, n - done);
        if (written < 0 && errno != EINTR)
            abandon(file);
        done += written > 0 ? (size_t)written : 0;
    }
    file->size += n;
    return 0;
}

void replacement_finish(replacement *file) {
    if (file->target && fsync(file->fd) != 0)
        abandon(file);
    if (file->target && !file->temporary) {
        char self[64];
        snprintf(self, sizeof self, "/proc/self/fd/%d", file->fd);
        file->temporary = temporary_name(file);
        if (linkat(AT_FDCWD, self, AT_FDCWD, file->temporary, AT_SYMLINK_FOLLOW) != 0)
            abandon(file);
    }
    if (close(file->fd) != 0 || (file->target && rename(file->temporary, file->target) != 0))
        abandon(file);
    free(file->target);
    free(file->temporary);
}
