/* The file is a row of batches, each of which starts with its size. */
#include "io/spool.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

#include "io/paths.h"
#include "io/replacement.h"
#include "io/source.h"

enum { MOST_IN_MEMORY = 4 << 20 };

const char *hf_temporary_folder(void) {
    const char *folder = secure_getenv("TMPDIR");
    return folder && *folder ? folder : "/tmp";
}

/* Returns 0 or an errno value. */
static int open_file(hf_spool *spool) {
    char *path = hf_join_path(hf_temporary_folder(), "hayfork-XXXXXX");
    if (!path)
        return ENOMEM;
    spool->has_file = (spool->fd = mkostemp(path, O_CLOEXEC)) >= 0;
    int error = spool->has_file && unlink(path) == 0 ? 0 : errno;
    free(path);
    return error;
}

static void move_to_file(hf_spool *spool) {
    size_t size = spool->held.end;
    if ((!spool->has_file && (spool->error = open_file(spool))) ||
        (spool->error = hf_write_all(spool->fd, &size, sizeof size)))
        return;
    spool->error = hf_write_all(spool->fd, spool->held.data, size);
    spool->file_size += sizeof size + size;
    spool->held.end = 0;
}

void hf_spool_add(hf_spool *spool, const void *bytes, size_t n) {
    if (!spool->error && spool->held.end >= MOST_IN_MEMORY)
        move_to_file(spool);
    if (!spool->error && n > 0 && !hf_backlog_put(&spool->held, bytes, n))
        spool->error = ENOMEM;
}

static bool read_back(hf_spool *spool, void *into, size_t n, uint64_t *offset) {
    hf_byte_source file = {.fd = spool->fd, .status.st_mode = S_IFREG};
    if (hf_source_read_at(&file, into, n, *offset, &spool->error) < n && !spool->error)
        spool->error = EIO;
    *offset += n;
    return !spool->error;
}

/* Each batch has been in the buffer before, so it fits. */
bool hf_spool_replay(hf_spool *spool, hf_writer write, void *context) {
    if (spool->has_file && !spool->error)
        move_to_file(spool);
    size_t size;
    for (uint64_t offset = 0; offset < spool->file_size && !spool->error;)
        if (read_back(spool, &size, sizeof size, &offset) &&
            read_back(spool, spool->held.data, size, &offset) &&
            write(spool->held.data, size, context) != 0)
            return false;
    return spool->error || spool->held.end == 0 ||
           write(spool->held.data, spool->held.end, context) == 0;
}

void hf_spool_clear(hf_spool *spool) {
    if (spool->has_file)
        close(spool->fd);
    free(spool->held.data);
    *spool = (hf_spool){0};
}
