#include "io/source.h"

#include <errno.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <sys/mount.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "base/pages.h"

static bool can_be_stopped(const hf_byte_source *source) {
    return source->monitor && source->monitor->stop;
}

bool hf_source_has_positions(const hf_byte_source *source) {
    return S_ISREG(source->status.st_mode) || S_ISBLK(source->status.st_mode);
}

/* Opening a FIFO waits for a writer, and nothing could stop that. Without blocking, poll waits. */
static int open_file(const hf_byte_source *source, int base, const char *path) {
    struct stat status;
    bool must_not_block = can_be_stopped(source) && !source->is_known_file &&
                          hf_stat_path(base, path, &status) == 0 && S_ISFIFO(status.st_mode);
    return hf_open_path(base, path, O_RDONLY | O_NOCTTY | (must_not_block ? O_NONBLOCK : 0));
}

/* The C library's fstat is a call with an empty path, which the kernel must first copy. */
static bool get_status(int fd, struct stat *status) {
#if defined(__x86_64__) || defined(__aarch64__)
    return syscall(SYS_fstat, fd, status) == 0;
#else
    return fstat(fd, status) == 0;
#endif
}

static void open_custom(hf_byte_source *source, const hf_custom_source *custom) {
    source->fd = -1;
    source->custom = custom;
    if (custom->read_at) {
        source->status.st_mode = S_IFREG;
        source->status.st_size = (off_t)custom->length;
    }
}

int hf_source_open(hf_byte_source *source, int base, const hf_input *input) {
    if (input->kind == HF_INPUT_CUSTOM) {
        open_custom(source, input->source);
        return 0;
    }
    source->is_borrowed = input->kind == HF_INPUT_DESCRIPTOR;
    source->fd = source->is_borrowed ? input->fd : open_file(source, base, input->name);
    if (source->fd < 0)
        return source->is_borrowed ? EBADF : errno;
    if (!get_status(source->fd, &source->status)) {
        int error = errno;
        hf_source_close(source);
        return error;
    }
    if (S_ISCHR(source->status.st_mode) && isatty(source->fd))
        hf_note_progress(source->monitor, HF_PROGRESS_TERMINAL, 0);
    uint64_t device_size;
    if (S_ISBLK(source->status.st_mode))
        source->status.st_size =
            ioctl(source->fd, BLKGETSIZE64, &device_size) == 0 ? (off_t)device_size : 0;
    if (source->is_borrowed && hf_source_has_positions(source)) {
        off_t position = lseek(source->fd, 0, SEEK_CUR);
        source->start = position > 0 ? (uint64_t)position : 0;
    }
    return 0;
}

void hf_source_close(hf_byte_source *source) {
    if (source->fd >= 0 && !source->is_borrowed)
        close(source->fd);
    source->fd = -1;
}

uint64_t hf_source_size(const hf_byte_source *source) {
    uint64_t size = hf_source_has_positions(source) ? (uint64_t)source->status.st_size : 0;
    return size > source->start ? size - source->start : 0;
}

/* Returns whether there are bytes to read, or a request to stop. */
static bool poll_for(const hf_byte_source *source, int milliseconds) {
    struct pollfd awaited[] = {
        {.fd = source->fd, .events = POLLIN},
        {.fd = can_be_stopped(source) ? source->monitor->stop->event : -1, .events = POLLIN}};
    return poll(awaited, HF_COUNT_OF(awaited), milliseconds) > 0;
}

bool hf_source_is_ready(const hf_byte_source *source) {
    if (source->ended || hf_source_has_positions(source))
        return true;
    return source->custom ? !source->custom->is_live : poll_for(source, 0);
}

/* The kernel copies with `rep movsb`. On AMD's Zen 3 that is seven times as slow if the bytes land
 * 1 to 31 places further into a page than they come from, as they do from the start of a file into
 * a large buffer from malloc. Such a read goes to a later place, and is then moved back. */
static ssize_t read_quickly(int fd, uint8_t *into, size_t n, uint64_t offset, bool by_position) {
    enum { SLOW_DISTANCES = 31, DETOUR = 128 };
    bool is_slow = n > HF_PAGE && ((uintptr_t)into - offset - 1) % HF_PAGE < SLOW_DISTANCES;
    size_t detour = is_slow ? DETOUR : 0;
    ssize_t got = by_position ? pread(fd, into + detour, n - detour, (off_t)offset)
                              : read(fd, into + detour, n - detour);
    if (is_slow && got > 0)
        memmove(into, into + detour, (size_t)got);
    return got;
}

/* These three make one attempt at reading. They return 0 or an errno value. */
static int read_once_at(const hf_byte_source *source, uint8_t *into, size_t n, uint64_t offset,
                        size_t *got) {
    const hf_custom_source *custom = source->custom;
    *got = 0;
    if (hf_should_stop(source->monitor))
        return ECANCELED;
    if (custom && offset >= custom->length)
        return 0;
    if (custom) {
        n = custom->length - offset < n ? (size_t)(custom->length - offset) : n;
        int error = custom->read_at(into, n, offset, got, custom->context);
        return error ? error : *got > n ? EINVAL : *got == 0 ? ENODATA : 0;
    }
    ssize_t result = read_quickly(source->fd, into, n, source->start + offset, true);
    *got = result > 0 ? (size_t)result : 0;
    return result < 0 ? errno : 0;
}

static int read_descriptor_once(const hf_byte_source *source, uint8_t *into, size_t n,
                                size_t *got) {
    if (can_be_stopped(source) && !hf_source_has_positions(source) && !poll_for(source, -1))
        return errno;
    if (hf_should_stop(source->monitor))
        return ECANCELED;
    ssize_t result = read_quickly(source->fd, into, n, source->start + source->consumed, false);
    if (result < 0 && errno == EAGAIN) {
        poll_for(source, -1);
        return EINTR;
    }
    *got = result > 0 ? (size_t)result : 0;
    return result < 0 ? errno : 0;
}

static int read_once(const hf_byte_source *source, uint8_t *into, size_t n, size_t *got) {
    const hf_custom_source *custom = source->custom;
    *got = 0;
    if (source->is_second || (custom && custom->read_at))
        return read_once_at(source, into, n, source->consumed, got);
    if (!custom)
        return read_descriptor_once(source, into, n, got);
    int error =
        hf_should_stop(source->monitor) ? ECANCELED : custom->read(into, n, got, custom->context);
    return !error && *got > n ? EINVAL : error;
}

/* From a callback, EINTR is the caller's own way to give up, as after Ctrl-C. */
static bool should_retry(const hf_byte_source *source, int error) {
    return error == EINTR && !source->custom;
}

/* A pipe that carries much is enlarged, so that its writer is woken less often. */
static void enlarge_busy_pipe(const hf_byte_source *source, size_t got) {
    enum { BUSY = 1 << 20 };
    if (S_ISFIFO(source->status.st_mode) && source->consumed < BUSY &&
        source->consumed + got >= BUSY)
        fcntl(source->fd, F_SETPIPE_SZ, BUSY);
}

size_t hf_source_read(hf_byte_source *source, uint8_t *into, size_t n) {
    assert(n > 0);
    if (source->may_wait && !hf_source_is_ready(source) && !source->may_wait(source->wait_context))
        source->ended = true;
    if (source->ended)
        return 0;
    size_t got;
    while (should_retry(source, source->error = read_once(source, into, n, &got)))
        continue;
    if (source->error || got == 0) {
        source->ended = true;
        return 0;
    }
    enlarge_busy_pipe(source, got);
    source->consumed += got;
    hf_note_progress(source->monitor, HF_PROGRESS_DONE, source->is_second ? 0 : got);
    /* A short read that reaches the file's size is its end. That saves each small file a call. */
    source->ended = got < n && source->consumed == hf_source_size(source);
    return got;
}

void hf_source_explain(const hf_byte_source *source, hf_fault *fault) {
    if (source->error && source->cause && hf_has_failed(source->cause))
        hf_fail_like(fault, NULL, source->cause);
    else if (source->error)
        hf_fail_with_errno(fault, NULL, source->error);
}

size_t hf_source_read_at(const hf_byte_source *source, uint8_t *into, size_t n, uint64_t offset,
                         int *error) {
    assert(hf_source_has_positions(source));
    size_t total = 0;
    while (total < n) {
        size_t got;
        int result = read_once_at(source, into + total, n - total, offset + total, &got);
        if (should_retry(source, result))
            continue;
        if (result)
            *error = result;
        if (result || got == 0)
            break;
        total += got;
    }
    hf_note_progress(source->monitor, HF_PROGRESS_DONE, total);
    return total;
}

hf_byte_source hf_source_again(const hf_byte_source *source) {
    assert(hf_source_has_positions(source));
    return (hf_byte_source){.monitor = source->monitor,
                            .fd = source->fd,
                            .is_borrowed = true,
                            .is_second = true,
                            .custom = source->custom,
                            .status = source->status,
                            .start = source->start};
}

uint64_t hf_source_end_of_hole(const hf_byte_source *source, uint64_t offset) {
    const struct stat *status = &source->status;
    if (source->custom || !S_ISREG(status->st_mode) || status->st_blocks >= status->st_size / 512)
        return offset;
    /* Asking moves the file's position. A second source puts it back for the first. */
    off_t position = source->is_second ? lseek(source->fd, 0, SEEK_CUR) : -1;
    off_t from = (off_t)(source->start + offset), data = lseek(source->fd, from, SEEK_DATA);
    if (data < 0 && errno == ENXIO)
        data = lseek(source->fd, 0, SEEK_END);
    if (position >= 0)
        lseek(source->fd, position, SEEK_SET);
    return data > from ? (uint64_t)data - source->start : offset;
}

void hf_source_leave_at(const hf_byte_source *source, uint64_t offset) {
    uint64_t size = hf_source_size(source);
    if (source->is_borrowed && size > 0)
        lseek(source->fd, (off_t)(source->start + (offset < size ? offset : size)), SEEK_SET);
}

void hf_source_use_up(hf_byte_source *source) {
    if (!source->is_borrowed || lseek(source->fd, 0, SEEK_END) >= 0)
        return;
    uint8_t discarded[16384];
    while (hf_source_read(source, discarded, sizeof discarded) > 0)
        continue;
}
