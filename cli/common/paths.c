#include "common/paths.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <unistd.h>

#include "common/message.h"

static int open_and_leave(int folder, const char *path, int flags) {
    int fd = openat(folder, path, flags | O_CLOEXEC), error = errno;
    if (folder != AT_FDCWD)
        close(folder);
    errno = error;
    return fd;
}

int open_path(const char *path, int flags) {
    int folder = AT_FDCWD;
    for (const char *slash;
         strnlen(path, PATH_MAX) == PATH_MAX && (slash = memrchr(path, '/', PATH_MAX - 1));
         path = slash + 1) {
        char *part = formatted("%.*s", (int)(slash + 1 - path), path);
        folder = open_and_leave(folder, part, O_PATH | O_DIRECTORY);
        free(part);
        if (folder == -1)
            return -1;
    }
    return open_and_leave(folder, path, flags);
}

int stat_path(const char *path, struct stat *status) {
    if (strlen(path) < PATH_MAX)
        return stat(path, status);
    int fd = open_path(path, O_PATH), result = fd < 0 ? -1 : fstat(fd, status);
    if (fd >= 0)
        close(fd);
    return result;
}

char *join_path(const char *folder, const char *name) {
    size_t folder_size = strlen(folder), name_size = strlen(name) + 1;
    char *path = resize(NULL, folder_size + 1 + name_size, 1), *end = stpcpy(path, folder);
    if (folder_size > 0 && end[-1] != '/')
        *end++ = '/';
    memcpy(end, name, name_size);
    return path;
}
