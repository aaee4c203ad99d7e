#include "io/zip_directory.h"

#include <errno.h>

/* The sizes of the fixed parts of records. */
enum { ENTRY = 46, END = 22, LOCATOR_64 = 20, END_64 = 56, LONGEST_COMMENT = 0xFFFF };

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

static bool is_regular_file(const uint8_t *record, const hf_zip_entry *entry) {
    enum { MADE_ON_UNIX = 3 };
    const char *name = entry->name.data;
    bool is_folder = entry->size == 0 && entry->name.size > 0 && name[entry->name.size - 1] == '/';
    return !is_folder && !(record[5] == MADE_ON_UNIX && S_ISLNK(hf_load16(record + 40)));
}

bool hf_zip_directory_next(hf_zip_directory *directory, hf_zip_entry *entry) {
    const uint8_t *record =
        directory->next < directory->end ? bytes_at(directory, directory->next, ENTRY) : NULL;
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
    uint64_t room = directory->start;
    directory->next = directory->start;
    for (hf_zip_entry entry; hf_zip_directory_next(directory, &entry);) {
        if (entry.offset >= directory->start || entry.size > INT64_MAX ||
            room < HF_ZIP_MEMBER_HEADER || entry.packed_size > room - HF_ZIP_MEMBER_HEADER)
            return false;
        room -= HF_ZIP_MEMBER_HEADER + entry.packed_size;
    }
    bool is_whole = directory->next == directory->end;
    directory->next = directory->start;
    return is_whole;
}

/* ---- The record at the end ---- */

/* The directory must end where this record starts. That is not so for a zip that is only stored
 * near the end of this one. */
static bool take_end_record(hf_zip_directory *directory, const uint8_t *record, uint64_t offset) {
    directory->start = hf_load32(record + 16);
    directory->end = directory->start + hf_load32(record + 12);
    return directory->end == offset;
}

static bool take_end_record_64(hf_zip_directory *directory, uint64_t offset) {
    const uint8_t *record = bytes_at(directory, offset, END_64);
    if (!record || memcmp(record, "PK\6\6", 4) != 0)
        return false;
    directory->start = hf_load64(record + 48);
    directory->end = directory->start + hf_load64(record + 40);
    return directory->start <= offset && directory->end == offset;
}

/* A comment may follow the record, so it is looked for from the end backwards. */
static bool find_end_record(hf_zip_directory *directory) {
    size_t most = LOCATOR_64 + END + LONGEST_COMMENT;
    uint64_t size = hf_source_size(directory->source), start = size > most ? size - most : 0;
    size_t n = (size_t)(size - start);
    const uint8_t *tail = bytes_at(directory, start, n);
    for (size_t end = n; tail && end >= END; end--) {
        const uint8_t *record = tail + end - END;
        if (memcmp(record, "PK\5\6", 4) != 0)
            continue;
        if (take_end_record(directory, record, start + end - END))
            return true;
        if (end >= END + LOCATOR_64 && memcmp(record - LOCATOR_64, "PK\6\7", 4) == 0)
            return take_end_record_64(directory, hf_load64(record - LOCATOR_64 + 8));
    }
    return false;
}

bool hf_zip_directory_open(hf_zip_directory *directory) {
    return find_end_record(directory) && check_entries(directory);
}

void hf_zip_directory_free(hf_zip_directory *directory) {
    free(directory->buffer);
}
