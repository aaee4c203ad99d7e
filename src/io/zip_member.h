/* A member of a zip, read by position and apart from all the others. */
#ifndef HF_IO_ZIP_MEMBER_H
#define HF_IO_ZIP_MEMBER_H

#include <libdeflate.h>
#include <zlib.h>

#include "io/member.h"
#include "io/on_demand.h"
#include "io/zip_directory.h"

#define HF_ZIP_DEFLATE_FUNCTIONS(each)                                                             \
    each(libdeflate_alloc_decompressor) each(libdeflate_free_decompressor)                         \
        each(libdeflate_deflate_decompress) each(libdeflate_crc32)

/* What the members of one zip share. */
typedef struct {
    const hf_byte_source *source;
    bool has_deflate; /* without it, zlib does the checksums and every member is streamed */
    HF_TABLE_OF(HF_ZIP_DEFLATE_FUNCTIONS) deflate;
    HF_FUNCTION_POINTER(crc32);
} hf_zip;

/* Returns false if the libraries cannot be loaded. */
bool hf_zip_begin(hf_zip *zip, const hf_byte_source *source);

/* The zip must outlast it. Returns null if memory ran out. */
hf_member *hf_zip_member_new(const hf_zip *zip, const hf_zip_entry *entry);

#endif
