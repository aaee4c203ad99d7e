/* Reads the members of an archive one after another, through libarchive. */
#ifndef HF_IO_ARCHIVE_STREAM_H
#define HF_IO_ARCHIVE_STREAM_H

#include "io/member.h"
#include "io/unpacker.h"

typedef struct hf_archive_stream hf_archive_stream;

/* The unpacker has at most been peeked at. It and the fault must outlast the stream. The fault gets
 * the first failure that is not one member's alone. Returns null after a failure. */
hf_archive_stream *hf_archive_stream_new(hf_unpacker *unpacker, hf_packing packing,
                                         hf_fault *fault);

/* The next regular file, for the caller to free. Null at the end. */
hf_member *hf_archive_stream_next(hf_archive_stream *stream);

/* Accepts null. */
void hf_archive_stream_free(hf_archive_stream *stream);

#endif
