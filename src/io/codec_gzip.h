/* What the members of a zip share with gzip. */
#ifndef HF_IO_CODEC_GZIP_H
#define HF_IO_CODEC_GZIP_H

#include <stdbool.h>

#include "hayfork.h"

/* Decompresses bare deflate data, quickly. Returns false unless that gives exactly `size` bytes. */
bool hf_inflate_whole(hf_bytes in, uint8_t *text, size_t size);

/* It continues a checksum that starts as 0, over less than 4 GiB. */
typedef uint32_t hf_crc32_function(uint32_t crc, const void *bytes, size_t n);

/* Null if no library for it can be loaded. */
hf_crc32_function *hf_load_crc32(void);

#endif
