#include "io/paths.h"

#include <errno.h>
#include <limits.h>
#include <unistd.h>

#include "io/allocation.h"

/* Opens the path, and closes the folder unless that is the caller's base. */
static int open_and_leave(int base, int folder, const char *path, int flags) {
    int fd = openat(folder, path, flags | O_CLOEXEC), error = errno;
    if (folder != base)
        close(folder);
    errno = error;
    return fd;
}

int hf_open_path(int base, const char *path, int flags) {
    int folder = base;
    for (const char *slash;
         strnlen(path, PATH_MAX) == PATH_MAX && (slash = memrchr(path, '/', PATH_MAX - 1));
         path = slash + 1) {
        char part[PATH_MAX];
        *(char *)mempcpy(part, path, (size_t)(slash + 1 - path)) = '\0';
        folder = open_and_leave(base, folder, part, O_PATH | O_DIRECTORY);
        if (folder == -1)
            return -1;
    }
    return open_and_leave(base, folder, path, flags);
}

int hf_stat_path(int base, const char *path, struct stat *status) {
    if (strlen(path) < PATH_MAX)
        return fstatat(base, path, status, 0);
    int fd = hf_open_path(base, path, O_PATH), result = fd < 0 ? -1 : fstat(fd, status);
    if (fd >= 0)
        close(fd);
    return result;
}

size_t hf_folder_size(const char *path, size_t size) {
    const char *slash = memrchr(path, '/', size);
    return slash ? (size_t)(slash - path) : 0;
}

char *hf_join_path(const char *folder, const char *name) {
    if (!folder || !name)
        return NULL;
    size_t folder_size = strlen(folder), name_size = strlen(name) + 1;
    char *path = malloc(folder_size + 1 + name_size);
    if (!path)
        return NULL;
    char *end = stpcpy(path, folder);
    if (folder_size > 0 && end[-1] != '/')
        *end++ = '/';
    memcpy(end, name, name_size);
    return path;
}
