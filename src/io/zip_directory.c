#include "io/zip_directory.h"

#include <errno.h>

/* The sizes of the fixed parts of records. */
enum { ENTRY = 46, END = 22, LOCATOR_64 = 20, END_64 = 56 };

/* The n bytes at an offset, which last until the next call. Null if they are not all there. */
static const uint8_t *bytes_at(hf_zip_directory *directory, uint64_t offset, size_t n) {
    enum { READ_SIZE = 64 << 10 };
    uint64_t size = hf_source_size(directory->source);
    if (offset > size || n > size - offset)
        return NULL;
    if (offset < directory->buffer_offset ||
        offset + n > directory->buffer_offset + directory->buffer_size) {
        size_t wanted = hf_max(n, size - offset < READ_SIZE ? (size_t)(size - offset) : READ_SIZE);
        if (!HF_RESERVE(directory->buffer, directory->buffer_capacity, wanted)) {
            directory->error = ENOMEM;
            return NULL;
        }
        directory->buffer_offset = offset;
        directory->buffer_size = hf_source_read_at(directory->source, directory->buffer, wanted,
                                                   offset, &directory->error);
    }
    size_t start = (size_t)(offset - directory->buffer_offset);
    return start + n <= directory->buffer_size ? directory->buffer + start : NULL;
}

/* ---- Entries ---- */

/* A number that does not fit 32 bits is all ones, and lies in an extra field. */
static bool read_large_numbers(hf_zip_entry *entry, const uint8_t *extra, size_t n) {
    enum { ZIP64_FIELD = 1 };
    size_t at = 0;
    while (at + 4 <= n && hf_load16(extra + at) != ZIP64_FIELD)
        at += 4u + hf_load16(extra + at + 2);
    uint64_t *numbers[] = {&entry->size, &entry->packed_size, &entry->offset};
    for (size_t i = 0; i < HF_COUNT_OF(numbers); i++) {
        if (*numbers[i] != UINT32_MAX)
            continue;
        if (at + 4 + 8 > n)
            return false;
        *numbers[i] = hf_load64(extra + at + 4);
        at += 8;
    }
    return true;
}

static bool is_link(const uint8_t *record) {
    enum { MADE_ON_UNIX = 3 };
    return record[5] == MADE_ON_UNIX && S_ISLNK(hf_load16(record + 40));
}

static bool is_regular_file(const uint8_t *record, const hf_zip_entry *entry) {
    const char *name = entry->name.data;
    bool is_folder = entry->size == 0 && entry->name.size > 0 && name[entry->name.size - 1] == '/';
    return !is_folder && !is_link(record);
}

bool hf_zip_directory_next(hf_zip_directory *directory, hf_zip_entry *entry) {
    const uint8_t *record =
        directory->next < directory->place.end ? bytes_at(directory, directory->next, ENTRY) : NULL;
    if (!record || memcmp(record, "PK\1\2", 4) != 0)
        return false;
    size_t name_size = hf_load16(record + 28), extra_size = hf_load16(record + 30);
    size_t comment_size = hf_load16(record + 32);
    if (!(record = bytes_at(directory, directory->next, ENTRY + name_size + extra_size)))
        return false;
    *entry = (hf_zip_entry){.name = {record + ENTRY, name_size},
                            .flags = hf_load16(record + 8),
                            .method = hf_load16(record + 10),
                            .crc = hf_load32(record + 16),
                            .packed_size = hf_load32(record + 20),
                            .size = hf_load32(record + 24),
                            .offset = hf_load32(record + 42)};
    if (!read_large_numbers(entry, record + ENTRY + name_size, extra_size))
        return false;
    entry->is_regular_file = is_regular_file(record, entry);
    directory->next += ENTRY + name_size + extra_size + comment_size;
    return true;
}

/* The members must fit before the directory. If they could share bytes, a small file could take
 * time in the square of its size. */
static bool check_entries(hf_zip_directory *directory) {
    uint64_t room = directory->place.start;
    directory->next = directory->place.start;
    for (hf_zip_entry entry; hf_zip_directory_next(directory, &entry);) {
        if (entry.offset >= directory->place.start || entry.size > INT64_MAX ||
            room < HF_ZIP_MEMBER_HEADER || entry.packed_size > room - HF_ZIP_MEMBER_HEADER)
            return false;
        room -= HF_ZIP_MEMBER_HEADER + entry.packed_size;
    }
    bool is_whole = directory->next == directory->place.end;
    directory->next = directory->place.start;
    return is_whole;
}

/* ---- The records at the end ---- */

/* The directory must end where its records start. That is not so for a zip that is only stored near
 * the end of this one. `at` is the index of the last record in the tail. */
static bool read_end(const uint8_t *tail, size_t at, uint64_t offset, hf_zip_end *found) {
    const uint8_t *record = tail + at;
    uint64_t start = hf_load32(record + 16);
    *found = (hf_zip_end){start, start + hf_load32(record + 12), .count = hf_load16(record + 10)};
    if (at < END_64 + LOCATOR_64 || memcmp(record - LOCATOR_64, "PK\6\7", 4) != 0)
        return found->end == offset + at;
    uint64_t place = hf_load64(record - LOCATOR_64 + 8);
    if (place < offset || place - offset > at - END_64 - LOCATOR_64)
        return false;
    record = tail + (place - offset);
    start = hf_load64(record + 48);
    *found = (hf_zip_end){start, start + hf_load64(record + 40), .count = hf_load64(record + 32)};
    return memcmp(record, "PK\6\6", 4) == 0 && start <= place && found->end == place;
}

/* A comment may follow the last record, so that is looked for from the end backwards. */
bool hf_find_zip_end(hf_bytes tail, uint64_t offset, hf_zip_end *found) {
    const uint8_t *bytes = tail.data;
    for (size_t end = tail.size; end >= END; end--) {
        if (memcmp(bytes + end - END, "PK\5\6", 4) != 0 ||
            !read_end(bytes, end - END, offset, found))
            continue;
        size_t after = end + hf_load16(bytes + end - 2);
        while (after < tail.size && bytes[after] == 0)
            after++;
        found->trailer = after < tail.size ? offset + after : 0;
        return true;
    }
    return false;
}

uint64_t hf_least_zip_text(hf_bytes tail, uint64_t offset, const hf_zip_end *found) {
    uint64_t total = 0;
    for (uint64_t at = found->start; at >= offset && at + ENTRY <= found->end;) {
        const uint8_t *record = (const uint8_t *)tail.data + (at - offset);
        uint32_t size = hf_load32(record + 24);
        bool is_encrypted = record[8] & 1;
        total += is_encrypted || is_link(record) || size == UINT32_MAX ? 0 : size;
        at += (uint64_t)ENTRY + hf_load16(record + 28) + hf_load16(record + 30) +
              hf_load16(record + 32);
    }
    return total;
}

void hf_warn_of_zip_trailer(const hf_zip_end *found, hf_fault *warning) {
    if (found->trailer)
        hf_warn_of_trailer(warning, found->trailer, "part of the zip");
}

void hf_fail_for_zip_directory(hf_fault *fault) {
    hf_fail(
        fault, (hf_notice){.status = HF_ERROR_DAMAGED},
        "the zip's directory is missing or does not fit its members, so some may have been missed");
}

bool hf_zip_directory_open(hf_zip_directory *directory) {
    uint64_t size = hf_source_size(directory->source);
    size_t n = size < HF_ZIP_TAIL ? (size_t)size : HF_ZIP_TAIL;
    const uint8_t *tail = bytes_at(directory, size - n, n);
    return tail && hf_find_zip_end((hf_bytes){tail, n}, size - n, &directory->place) &&
           check_entries(directory);
}

void hf_zip_directory_free(hf_zip_directory *directory) {
    free(directory->buffer);
}
