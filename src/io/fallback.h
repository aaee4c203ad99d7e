/* Decides whether a text is UTF-8, or needs the fallback encoding. */
#ifndef HF_IO_FALLBACK_H
#define HF_IO_FALLBACK_H

#include "io/encoding.h"
#include "io/unpacker.h"

/* A pipe cannot be read twice, so it is judged by this many bytes, from its first beyond ASCII. */
enum { HF_FALLBACK_SAMPLE = 64 << 10 };

/* Unless the sample `is_whole`, it may end inside a character. */
bool hf_sample_is_utf8(const uint8_t *sample, size_t n, bool is_whole, const hf_encoding *fallback);

/* Reads all of a file for the answer, or up to its first fault, and leaves the unpacker where it
 * is. A failure to read is left for the search to meet. */
bool hf_file_is_utf8(hf_unpacker *unpacker);

#endif
