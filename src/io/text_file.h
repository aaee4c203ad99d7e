/* A whole list or grid, as clean UTF-8 however it was saved. */
#ifndef HF_IO_TEXT_FILE_H
#define HF_IO_TEXT_FILE_H

#include "base/lines.h"
#include "io/encoding.h"

typedef struct {
    uint8_t *text; /* the caller's to free */
    size_t size;
    bool is_not_utf8, was_decoded;
} hf_text_file;

typedef struct {
    bool raw;                    /* read it byte for byte */
    const hf_encoding *encoding; /* of a file that is not UTF-8; may be null */
    hf_listener listener;
} hf_text_rules;

/* Unless `raw`, the file is decompressed and decoded as searched files are, and loses its
 * byte-order mark. The path "-" is standard input.
 *
 * Some bytes are valid both as UTF-8 and in the rules' encoding, and have as many lines either way.
 * Then `other`, if not null, gets the second reading, and the lines of both are clean. Otherwise
 * its text is null. */
bool hf_read_text_file(hf_text_file *file, hf_text_file *other, const char *path,
                       const hf_text_rules *rules, hf_fault *fault);

/* Makes every line end with a newline alone, and takes out the byte-order marks that joining files
 * leaves. One inside a line ends that line: the file before it lacked its last newline. */
void hf_clean_lines(hf_text_file *file);

/* The line at *at, without its newline. Moves *at to the next. */
static inline hf_bytes hf_next_line(const hf_text_file *file, size_t *at) {
    size_t start = *at;
    *at = hf_after_first(file->text, start, file->size, '\n', file->size + 1);
    return (hf_bytes){file->text + start, *at - 1 - start};
}

#endif
