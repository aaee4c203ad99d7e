/* A member of a zip, read by position and apart from all the others. */
#ifndef HF_IO_ZIP_MEMBER_H
#define HF_IO_ZIP_MEMBER_H

#include "io/member.h"
#include "io/zip_directory.h"

/* The source must outlast it. Returns null if memory ran out. */
hf_member *hf_zip_member_new(const hf_byte_source *zip, const hf_zip_entry *entry);

#endif
