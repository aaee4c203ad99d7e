/* All the bytes of a file, read into memory or mapped. The path "-" is standard input. */
#ifndef HF_IO_WHOLE_FILE_H
#define HF_IO_WHOLE_FILE_H

#include "io/fault.h"

typedef struct {
    uint8_t *data;
    size_t size;
    bool is_mapped;
} hf_contents;

typedef enum { HF_READ_IT, HF_MAP_IT, HF_MAP_ALL_OF_IT } hf_loading;

/* What is read is followed by a NUL. A file that cannot be mapped is read instead. Touching a
 * mapping after its file was cut short raises SIGBUS. */
bool hf_load_file(hf_contents *contents, const char *path, hf_loading how, hf_fault *fault);

/* Reads a regular file, whose path starts from the open `folder`. One that is missing or closed to
 * us has null data, and is no failure. Nor is a link, unless it `may_be_link`. */
bool hf_read_file_if_there(hf_contents *contents, int folder, const char *path, bool may_be_link,
                           hf_fault *fault);

void hf_contents_free(hf_contents *contents);

/* Fails if a file that is to be held in memory is past the limit of 4 GB. */
bool hf_check_file_size(const char *path, uint64_t size, hf_fault *fault);

#endif
