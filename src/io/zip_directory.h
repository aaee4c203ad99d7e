/* The directory at the end of a zip. It says where each member lies, so that several threads can
 * each read one. libarchive could only give them one after another. */
#ifndef HF_IO_ZIP_DIRECTORY_H
#define HF_IO_ZIP_DIRECTORY_H

#include "io/source.h"

typedef struct {
    hf_bytes name; /* it lasts until the next entry is read */
    bool is_regular_file;
    uint16_t flags, method;
    uint32_t crc;
    uint64_t packed_size, size;
    uint64_t offset; /* of the member's own header */
} hf_zip_entry;

/* It starts zeroed, except for the source, which has positions. */
typedef struct {
    const hf_byte_source *source;
    uint64_t start, end, next; /* offsets in the file */
    uint8_t *buffer;
    uint64_t buffer_offset;
    size_t buffer_size, buffer_capacity;
    int error; /* an errno value */
} hf_zip_directory;

/* Finds the directory, and checks all of it. Returns false if there is no sound one. */
bool hf_zip_directory_open(hf_zip_directory *directory);

/* Returns false at the end, and if an entry cannot be read. */
bool hf_zip_directory_next(hf_zip_directory *directory, hf_zip_entry *entry);

void hf_zip_directory_free(hf_zip_directory *directory);

enum { HF_ZIP_MEMBER_HEADER = 30 };

#endif
