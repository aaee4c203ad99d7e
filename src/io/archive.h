/* Lists the members of an archive of any kind. Nothing is written to disk. */
#ifndef HF_IO_ARCHIVE_H
#define HF_IO_ARCHIVE_H

#include "io/member.h"
#include "io/unpacker.h"

typedef struct hf_archive hf_archive;

/* For an unpacker that has been peeked at. Data that is compressed once more counts as an archive
 * with one nameless member. The unpacker and the fault must outlast the archive, and the archive
 * its members. The fault gets the first failure that is not one member's alone. Returns null after
 * a failure. */
hf_archive *hf_archive_new(hf_unpacker *unpacker, hf_packing packing, hf_fault *fault);

/* For a zip with a directory: lists only the members that start in [start, end) of the file. */
void hf_archive_take_range(hf_archive *archive, uint64_t start, uint64_t end);

/* The next regular file, for the caller to free. Null at the end. */
hf_member *hf_archive_next(hf_archive *archive);

/* Accepts null. */
void hf_archive_free(hf_archive *archive);

#endif
