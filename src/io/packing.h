/* Tells from its first bytes whether a file is compressed, or is an archive. */
#ifndef HF_IO_PACKING_H
#define HF_IO_PACKING_H

#include "io/codec.h"

/* So many bytes tell a codec, and so many an archive. */
enum { HF_LONGEST_MAGIC = 14, HF_ARCHIVE_SAMPLE = 512 };

/* The codec whose magic number the bytes begin with, or null. Sets *undecided if more bytes could
 * change that. */
const hf_codec *hf_codec_for(const uint8_t *head, size_t n, bool *undecided);

typedef enum {
    HF_NOT_PACKED,
    HF_PACKED_BY_CODEC,
    HF_PACKED_ZIP,
    HF_PACKED_TAR,
    HF_PACKED_7Z,
    HF_PACKED_CPIO,
    HF_PACKED_AR,
} hf_packing;

hf_packing hf_packing_of(const uint8_t *head, size_t n);

/* What messages call a kind of archive. */
static inline const char *hf_packing_name(hf_packing packing) {
    static const char *const names[] = {[HF_PACKED_ZIP] = "zip", "tar", "7z", "cpio", "ar"};
    return names[packing];
}

#endif
