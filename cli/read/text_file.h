/* A whole list or grid, as clean UTF-8 however it was saved. */
#ifndef CLI_READ_TEXT_FILE_H
#define CLI_READ_TEXT_FILE_H

#include "common/base.h"

typedef struct {
    uint8_t *memory; /* the caller's to free */
    const uint8_t *text;
    size_t size;
    bool is_not_utf8;
} text_file;

/* Unless `raw`, it is decompressed and decoded as searched files are, and loses its byte-order
 * mark. `encoding`, if not null, is that of a file that is not UTF-8. Exits on an error. */
text_file read_text_file(const char *path, bool raw, const char *encoding);

/* Some spreadsheets still end lines with a carriage return alone. */
static inline uint8_t line_separator(const text_file *file) {
    return !memchr(file->text, '\n', file->size) && memchr(file->text, '\r', file->size) ? '\r'
                                                                                         : '\n';
}

/* The line at *at, without its end, which may be CRLF. Moves *at to the next. */
static inline hf_bytes next_line(const text_file *file, uint8_t separator, size_t *at) {
    size_t start = *at,
           end = after_first(file->text, start, file->size, separator, file->size + 1) - 1;
    *at = end + 1;
    return (hf_bytes){file->text + start,
                      end - start - (end > start && file->text[end - 1] == '\r')};
}

#endif
