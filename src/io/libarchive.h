/* libarchive, which is loaded when first needed. */
#ifndef HF_IO_LIBARCHIVE_H
#define HF_IO_LIBARCHIVE_H

#include <archive.h>
#include <archive_entry.h>

#include "io/on_demand.h"

#define HF_LIBARCHIVE_FILE "libarchive.so.13"

// clang-format off
#define HF_LIBARCHIVE_FUNCTIONS(each)                                                              \
    each(archive_read_new) each(archive_read_free) each(archive_read_open1)                        \
    each(archive_read_set_callback_data) each(archive_read_set_read_callback)                      \
    each(archive_read_set_seek_callback) each(archive_read_set_skip_callback)                      \
    each(archive_read_support_filter_compress)                                                     \
    each(archive_read_support_format_raw) each(archive_read_support_format_empty)                  \
    each(archive_read_support_format_tar) each(archive_read_support_format_cpio)                   \
    each(archive_read_support_format_ar) each(archive_read_support_format_7zip)                    \
    each(archive_read_support_format_zip_streamable) each(archive_read_set_format_option)          \
    each(archive_read_set_format) each(archive_read_next_header) each(archive_read_data_block)     \
    each(archive_filter_bytes) each(archive_filter_code) each(archive_read_data_skip)                                           \
    each(archive_errno) each(archive_error_string) each(archive_format_name)                       \
    each(archive_entry_pathname) each(archive_entry_filetype) each(archive_entry_hardlink)         \
    each(archive_entry_size) each(archive_entry_size_is_set) each(archive_entry_is_encrypted)
// clang-format on

typedef HF_TABLE_OF(HF_LIBARCHIVE_FUNCTIONS) hf_libarchive;

static inline bool hf_load_libarchive(hf_libarchive *lib) {
    return HF_LOAD_TABLE(HF_LIBARCHIVE_FILE, lib, HF_LIBARCHIVE_FUNCTIONS);
}

#endif
