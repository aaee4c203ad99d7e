#include "read/source.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <sys/mount.h>
#include <unistd.h>

#include "common/paths.h"
#include "common/progress.h"

bool source_has_positions(const source *from) {
    return S_ISREG(from->status.st_mode) || S_ISBLK(from->status.st_mode);
}

int source_open(source *from, const char *path) {
    from->is_stdin = !path;
    from->fd = path ? open_path(path, O_RDONLY | O_NOCTTY) : STDIN_FILENO;
    if (from->fd < 0)
        return errno;
    if (fstat(from->fd, &from->status) != 0) {
        int error = errno;
        source_close(from);
        return error;
    }
    if (S_ISCHR(from->status.st_mode) && isatty(from->fd))
        progress_stop(); /* the user is typing */
    uint64_t device_size;
    if (S_ISBLK(from->status.st_mode))
        from->status.st_size =
            ioctl(from->fd, BLKGETSIZE64, &device_size) == 0 ? (off_t)device_size : 0;
    if (from->is_stdin && source_has_positions(from)) {
        off_t position = lseek(from->fd, 0, SEEK_CUR);
        from->start = position > 0 ? (uint64_t)position : 0;
    }
    return 0;
}

void source_close(source *from) {
    if (from->fd >= 0 && !from->is_stdin)
        close(from->fd);
    from->fd = -1;
}

uint64_t source_size(const source *from) {
    uint64_t size = source_has_positions(from) ? (uint64_t)from->status.st_size : 0;
    return size > from->start ? size - from->start : 0;
}

static bool poll_for(const source *from, int milliseconds) {
    return poll(&(struct pollfd){.fd = from->fd, .events = POLLIN}, 1, milliseconds) > 0;
}

bool source_is_ready(const source *from) {
    return from->ended || source_has_positions(from) || poll_for(from, 0);
}

/* A pipe that carries much is enlarged, so that its writer is woken less often. */
static void enlarge_busy_pipe(const source *from, size_t got) {
    enum { BUSY = 1 << 20 };
    if (S_ISFIFO(from->status.st_mode) && from->consumed < BUSY && from->consumed + got >= BUSY)
        fcntl(from->fd, F_SETPIPE_SZ, BUSY);
}

size_t source_read(source *from, uint8_t *into, size_t n) {
    if (!source_is_ready(from) && from->may_wait && !from->may_wait(from->context))
        from->ended = true;
    while (!from->ended) {
        ssize_t got = read(from->fd, into, n);
        if (got > 0) {
            enlarge_busy_pipe(from, (size_t)got);
            from->consumed += (size_t)got;
            progress_advance((size_t)got);
            /* This saves a call for each small file. */
            from->ended = (size_t)got < n && from->consumed == source_size(from);
            return (size_t)got;
        }
        if (got < 0 && errno == EAGAIN) {
            poll_for(from, -1);
        } else if (got == 0 || errno != EINTR) {
            from->error = got < 0 ? errno : 0;
            from->ended = true;
        }
    }
    return 0;
}

size_t source_read_at(const source *from, uint8_t *into, size_t n, uint64_t offset, int *error) {
    size_t total = 0;
    while (total < n) {
        ssize_t got =
            pread(from->fd, into + total, n - total, (off_t)(from->start + offset + total));
        if (got < 0 && errno == EINTR)
            continue;
        if (got < 0)
            *error = errno;
        if (got <= 0)
            break;
        total += (size_t)got;
    }
    progress_advance(total);
    return total;
}

void source_leave_at(const source *from, uint64_t offset) {
    uint64_t size = source_size(from);
    if (from->is_stdin && size > 0)
        lseek(from->fd, (off_t)(from->start + (offset < size ? offset : size)), SEEK_SET);
}

void source_use_up(source *from) {
    if (!from->is_stdin || lseek(from->fd, 0, SEEK_END) >= 0)
        return;
    uint8_t discarded[16384];
    while (source_read(from, discarded, sizeof discarded) > 0)
        continue;
}
