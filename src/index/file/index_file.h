/* An index file while it is written. Any thread may call these. After a failure they do nothing. */
#ifndef HF_INDEX_FILE_INDEX_FILE_H
#define HF_INDEX_FILE_INDEX_FILE_H

#include <stdatomic.h>

#include "index/file/open_index.h"

typedef struct {
    int fd;
    _Atomic uint64_t size;
    _Atomic int status;    /* the first failure of the whole build */
    _Atomic int error;     /* its errno value */
    const hf_index *grown; /* what the file holds already, if it is updated in place */

    /* The checksums of pages that were written whole, or 0. The others are read back at the end. */
    uint64_t *known_sums;
    uint64_t first_known_page;
    size_t known_room;
} hf_index_file;

/* Notes the status if it is a failure. Returns the first failure, and sets errno for it. */
hf_status hf_file_note(hf_index_file *file, hf_status status);

static inline bool hf_file_is_sound(const hf_index_file *file) {
    return file->status == HF_OK;
}

/* Lets the file keep checksums in up to this much memory, until hf_file_free. Call it before
 * anything is reserved but the header. No byte may then be written twice. */
void hf_file_keep_checksums(hf_index_file *file, uint64_t memory);
void hf_file_free(hf_index_file *file);

/* Returns where the bytes are to go. */
uint64_t hf_file_reserve(hf_index_file *file, uint64_t size);
void hf_file_write(hf_index_file *file, uint64_t at, const void *data, size_t size);
void hf_file_read(hf_index_file *file, uint64_t at, void *data, size_t size);
hf_array hf_file_append(hf_index_file *file, const void *items, size_t count, size_t item_size);

/* Writes the checksums of all that has been written, and then the header. */
void hf_file_seal(hf_index_file *file, hf_index_header *header);

/* An update in place only appends, until sealing replaces the header in one write of one sector.
 * So a reader, or the machine after a crash, sees either the old index or the new. */
void hf_file_grow(hf_index_file *file, const hf_index *old);

/* Leaves a file that was not sealed as it was before it grew. */
void hf_file_stop_growing(hf_index_file *file);

#endif
