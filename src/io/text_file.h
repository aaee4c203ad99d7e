/* A whole list or grid, as clean UTF-8 however it was saved. */
#ifndef HF_IO_TEXT_FILE_H
#define HF_IO_TEXT_FILE_H

#include "base/lines.h"
#include "io/fault.h"

typedef struct {
    uint8_t *memory; /* the caller's to free */
    const uint8_t *text;
    size_t size;
    bool is_not_utf8;
} hf_text_file;

/* Unless `raw`, the file is decompressed and decoded as searched files are, and loses its
 * byte-order mark. `encoding`, if not null, is used if the file is not UTF-8. The path "-" is
 * standard input. */
bool hf_read_text_file(hf_text_file *file, const char *path, bool raw, const char *encoding,
                       const hf_listener *listener, hf_fault *fault);

/* Some spreadsheets still end lines with a carriage return alone. */
static inline uint8_t hf_line_separator(const hf_text_file *file) {
    return !memchr(file->text, '\n', file->size) && memchr(file->text, '\r', file->size) ? '\r'
                                                                                         : '\n';
}

/* The line at *at, without its end, which may be CRLF. Moves *at to the next. */
static inline hf_bytes hf_next_line(const hf_text_file *file, uint8_t separator, size_t *at) {
    size_t start = *at,
           end = hf_after_first(file->text, start, file->size, separator, file->size + 1) - 1;
    *at = end + 1;
    return (hf_bytes){file->text + start,
                      end - start - (end > start && file->text[end - 1] == '\r')};
}

#endif
