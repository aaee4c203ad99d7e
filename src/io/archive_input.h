/* Supplies libarchive with the bytes of an unpacker. */
#ifndef HF_IO_ARCHIVE_INPUT_H
#define HF_IO_ARCHIVE_INPUT_H

#include "io/libarchive.h"
#include "io/unpacker.h"

/* It starts zeroed, except for the first two fields. */
typedef struct {
    hf_unpacker *unpacker;
    size_t tail_size; /* how many of the last bytes to keep, if it has no positions */

    const hf_libarchive *lib;
    hf_backlog tail;
    bool must_seek;
    bool is_in_tar_header;
    uint64_t header_size; /* the bytes that were supplied for that header, but for padding */
    bool has_met_end;
    bool has_positions; /* it is a plain file, or has been read whole into the buffer */
    bool is_in_memory;
    uint64_t size;   /* if it has positions */
    uint64_t offset; /* after the bytes that were supplied last */
    hf_bytes last;   /* those bytes */
    uint8_t *buffer;
    hf_fault fault; /* why the bytes ended early */
} hf_archive_input;

/* Sets the reader's callbacks. If it `must_seek` in what is not a plain file, all of that is read
 * into memory. Returns false after a failure. */
bool hf_archive_input_begin(hf_archive_input *input, const hf_libarchive *lib,
                            struct archive *reader, bool must_seek);

/* Sets `last` to the next bytes. Returns false at the end. */
bool hf_archive_input_read(hf_archive_input *input);

/* How many of the bytes that libarchive was given it has not used. */
size_t hf_archive_input_unused(const hf_archive_input *input, struct archive *reader);

void hf_archive_input_free(hf_archive_input *input);

#endif
