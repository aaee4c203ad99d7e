#include "index/file/index_file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "index/file/open_index.h"

hf_status hf_file_note(hf_index_file *file, hf_status status) {
    if (status < 0 && hf_file_is_sound(file)) {
        file->error = errno;
        file->status = status;
    }
    if (file->status == HF_ERROR_IO)
        errno = file->error;
    return (hf_status)file->status;
}

uint64_t hf_file_reserve(hf_index_file *file, uint64_t size) {
    return atomic_fetch_add(&file->size, (size + HF_ALIGNMENT - 1) / HF_ALIGNMENT * HF_ALIGNMENT);
}

static void transfer(hf_index_file *file, uint64_t at, const void *from, void *into, size_t size) {
    for (size_t done = 0; done < size && hf_file_is_sound(file);) {
        off_t place = (off_t)(at + done);
        ssize_t moved = from ? pwrite(file->fd, (const uint8_t *)from + done, size - done, place)
                             : pread(file->fd, (uint8_t *)into + done, size - done, place);
        if (moved == 0)
            errno = EIO;
        if (moved > 0)
            done += (size_t)moved;
        else if (errno != EINTR)
            hf_file_note(file, HF_ERROR_IO);
    }
}

void hf_file_write(hf_index_file *file, uint64_t at, const void *data, size_t size) {
    transfer(file, at, data, NULL, size);
    /* The disk then works while the next part is made, and not all at the caller's fsync. */
    if (size >= 1 << 20)
        sync_file_range(file->fd, (off_t)at, (off_t)size, SYNC_FILE_RANGE_WRITE);
}

void hf_file_read(hf_index_file *file, uint64_t at, void *data, size_t size) {
    transfer(file, at, NULL, data, size);
}

hf_array hf_file_append(hf_index_file *file, const void *items, size_t count, size_t item_size) {
    hf_array array = {hf_file_reserve(file, (uint64_t)count * item_size), count};
    hf_file_write(file, array.at, items, count * item_size);
    return array;
}

void hf_file_seal(hf_index_file *file, hf_index_header *header) {
    enum { BATCH = 64 };
    static const uint8_t zeros[HF_ALIGNMENT];
    hf_file_append(file, zeros, sizeof zeros, 1); /* so that the padding before it exists */
    memcpy(header->magic, HF_INDEX_MAGIC, sizeof header->magic);
    header->version = HF_INDEX_VERSION;
    uint64_t body = header->body_size = file->size, sums[BATCH];
    hf_file_write(file, 0, header, sizeof *header);
    uint8_t *pages = malloc((size_t)BATCH * HF_PAGE);
    hf_file_note(file, pages ? HF_OK : HF_ERROR_NO_MEMORY);
    for (uint64_t at = 0; pages && at < body && hf_file_is_sound(file); at += BATCH * HF_PAGE) {
        size_t size = body - at < BATCH * HF_PAGE ? (size_t)(body - at) : BATCH * HF_PAGE,
               count = 0;
        hf_file_read(file, at, pages, size);
        for (size_t done = 0; done < size && hf_file_is_sound(file); done += HF_PAGE)
            sums[count++] =
                hf_page_checksum(pages + done, hf_min(size - done, HF_PAGE), (at + done) / HF_PAGE);
        hf_file_write(file, body + at / HF_PAGE * sizeof *sums, sums, count * sizeof *sums);
    }
    free(pages);
}
