#include "index/file/index_file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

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
    return atomic_fetch_add(&file->size, hf_round_up(size, HF_ALIGNMENT));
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

void hf_file_keep_checksums(hf_index_file *file, uint64_t memory) {
    enum { MOST_BYTES = 64 << 20 };
    size_t room = (size_t)(memory < MOST_BYTES ? memory : MOST_BYTES) / sizeof(uint64_t) + 1;
    file->known_sums = calloc(room, sizeof(uint64_t));
    file->known_room = file->known_sums ? room : 0;
    file->first_known_page = file->size / HF_CHECKED_PAGE + 1;
}

void hf_file_free(hf_index_file *file) {
    free(file->known_sums);
}

/* Null if there is no room for it. */
static uint64_t *known_sum(const hf_index_file *file, uint64_t page) {
    page -= file->first_known_page;
    return page < file->known_room ? &file->known_sums[page] : NULL;
}

static void note_checksums(hf_index_file *file, uint64_t at, const uint8_t *data, size_t size) {
    for (uint64_t page = hf_groups_for(at, HF_CHECKED_PAGE); page < (at + size) / HF_CHECKED_PAGE;
         page++) {
        uint64_t *sum = known_sum(file, page);
        if (sum)
            *sum = hf_whole_page_checksum(data + (page * HF_CHECKED_PAGE - at), page);
    }
}

/* Each step is still in the cache when it is summed. And the disk works while the next part is
 * made, not all at the caller's fsync. */
void hf_file_write(hf_index_file *file, uint64_t at, const void *data, size_t size) {
    enum { STEP = 2 << 20 };
    for (size_t done = 0, step; done < size; done += step) {
        step = hf_min(size - done, STEP - (size_t)((at + done) % STEP));
        transfer(file, at + done, (const uint8_t *)data + done, NULL, step);
        note_checksums(file, at + done, (const uint8_t *)data + done, step);
    }
    if (size >= STEP / 2)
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

static void sync_data(hf_index_file *file) {
    if (hf_file_is_sound(file) && fdatasync(file->fd) != 0)
        hf_file_note(file, HF_ERROR_IO);
}

static void write_header(hf_index_file *file, hf_index_header header, bool is_growing) {
    header.is_growing = is_growing;
    header.checksum = hf_header_checksum(&header);
    hf_file_write(file, 0, &header, sizeof header);
}

/* The whole pages of a grown index keep their checksums, so that damage to them still shows.
 * Returns how many those are. */
static uint64_t keep_checksums(hf_index_file *file, uint64_t body) {
    const hf_index *old = file->grown;
    uint64_t old_body = old->header.body_size, pages = old_body / HF_CHECKED_PAGE;
    if (!hf_checked(old, old_body - 1, 1))
        hf_file_note(file, HF_ERROR_DAMAGED);
    hf_file_write(file, body, old->data + old_body, (size_t)pages * sizeof(uint64_t));
    return pages;
}

static bool has_known_sum(const hf_index_file *file, uint64_t page) {
    const uint64_t *sum = known_sum(file, page);
    return sum && *sum;
}

/* Sets the sums of as many pages from `first` on as are all known, or all to be read, up to `most`.
 * Returns how many those are. */
static size_t sum_pages(hf_index_file *file, const hf_index_header *header, uint64_t first,
                        size_t most, uint8_t *pages, uint64_t *sums) {
    bool are_known = has_known_sum(file, first);
    size_t count = 1;
    while (count < most && has_known_sum(file, first + count) == are_known)
        count++;
    uint64_t at = first * HF_CHECKED_PAGE, left = header->body_size - at;
    if (!are_known)
        hf_file_read(file, at, pages,
                     left < count * HF_CHECKED_PAGE ? (size_t)left : count * HF_CHECKED_PAGE);
    for (size_t i = 0; i < count && hf_file_is_sound(file); i++)
        sums[i] = are_known ? *known_sum(file, first + i)
                            : hf_page_checksum(header, pages + i * HF_CHECKED_PAGE, first + i);
    return count;
}

static void write_checksums(hf_index_file *file, const hf_index_header *header) {
    enum { BATCH = 64 };
    uint64_t body = header->body_size, end = hf_page_count(header), sums[BATCH];
    uint8_t *pages = malloc((size_t)BATCH * HF_CHECKED_PAGE);
    hf_file_note(file, pages ? HF_OK : HF_ERROR_NO_MEMORY);
    for (uint64_t first = file->grown ? keep_checksums(file, body) : 0;
         pages && first < end && hf_file_is_sound(file);) {
        size_t most = end - first < BATCH ? (size_t)(end - first) : BATCH;
        size_t count = sum_pages(file, header, first, most, pages, sums);
        transfer(file, body + first * sizeof *sums, sums, NULL, count * sizeof *sums);
        first += count;
    }
    free(pages);
}

void hf_file_seal(hf_index_file *file, hf_index_header *header) {
    static const uint8_t zeros[HF_ALIGNMENT];
    hf_file_append(file, zeros, sizeof zeros, 1); /* so that the padding before it exists */
    memcpy(header->magic, HF_INDEX_MAGIC, sizeof header->magic);
    header->version = HF_INDEX_VERSION;
    header->body_size = file->size;
    write_checksums(file, header);
    if (file->grown)
        sync_data(file);
    write_header(file, *header, false);
    if (file->grown && hf_file_is_sound(file)) {
        file->grown = NULL; /* readers may be using the new index, so there is no way back */
        sync_data(file);
    }
}

static void cut_off_growth(hf_index_file *file, const hf_index *old) {
    if (hf_file_is_sound(file) && ftruncate(file->fd, (off_t)old->facts.bytes) != 0)
        hf_file_note(file, HF_ERROR_IO);
}

void hf_file_grow(hf_index_file *file, const hf_index *old) {
    hf_index_header present;
    hf_file_read(file, 0, &present, sizeof present);
    if (hf_file_is_sound(file) &&
        memcmp(&present, &old->header, offsetof(hf_index_header, is_growing)) != 0)
        hf_file_note(file, HF_ERROR_ARGUMENT);
    if (!hf_file_is_sound(file))
        return;
    file->grown = old;
    file->size = hf_round_up(old->facts.bytes, HF_ALIGNMENT);
    write_header(file, old->header, true);
    cut_off_growth(file, old);
    sync_data(file);
}

void hf_file_stop_growing(hf_index_file *file) {
    if (!file->grown)
        return;
    hf_index_file fresh = {.fd = file->fd}; /* `file` has probably failed, and would do nothing */
    cut_off_growth(&fresh, file->grown);
    sync_data(&fresh);
    write_header(&fresh, file->grown->header, false);
}
