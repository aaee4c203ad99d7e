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

/* What the records at the end of a zip say. All are offsets in the file, but the count. */
typedef struct {
    uint64_t start, end; /* of the directory */
    uint64_t count;      /* of its entries; some programs keep only the low 16 bits */
    uint64_t trailer;    /* of bytes after the zip that are not padding, or 0 */
} hf_zip_end;

/* Those records lie within so many bytes of the end. */
enum { HF_ZIP_TAIL = 66 << 10 };

/* Looks for them in the last bytes of a file, which start at this offset. */
bool hf_find_zip_end(hf_bytes tail, uint64_t offset, hf_zip_end *found);

/* How much text the members have at least, if their directory lies in that tail. Otherwise 0. */
uint64_t hf_least_zip_text(hf_bytes tail, uint64_t offset, const hf_zip_end *found);

/* Sets the warning if there is a trailer. */
void hf_warn_of_zip_trailer(const hf_zip_end *found, hf_fault *warning);

void hf_fail_for_zip_directory(hf_fault *fault);

/* It starts zeroed, except for the source, which has positions. */
typedef struct {
    const hf_byte_source *source;
    hf_zip_end place;
    uint64_t next; /* the offset of an entry */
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
