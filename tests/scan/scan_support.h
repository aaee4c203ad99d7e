/* What the tests of libhayfork-scan share: scratch files, sources in memory, and a sink that writes
 * down all that it is told. */
#ifndef TESTS_SCAN_SUPPORT_H
#define TESTS_SCAN_SUPPORT_H

#include <stdio.h>

#include <hayfork/scan.h>

#include "support.h"

/* For cmocka: the tests run in an empty folder. */
extern char scratch_folder[];
int enter_scratch_folder(void **state);
int remove_scratch_folder(void **state);

/* Both make the folder that the path names first, if that is missing. */
void write_file(const char *path, const void *data, size_t n);
void write_gzip_file(const char *path, const void *data, size_t n);

static inline void write_text_file(const char *path, const char *text) {
    write_file(path, text, strlen(text));
}

/* Writes ASCII as UTF-16LE with a byte-order mark. */
void write_utf16_file(const char *path, const char *text, size_t n);

hf_query *query_for(const char *patterns);

/* A custom source. Each read gives at most `most` bytes, and one at `fails_at` or beyond fails. */
typedef struct {
    hf_custom_source source;
    const char *text;
    size_t size, position, most, fails_at;
} memory_source;

hf_input input_from_memory(memory_source *memory, const char *name, hf_bytes text,
                           bool by_position);

/* A line for each callback:
 *
 *     <NAME                      begin_file
 *     --                         gap
 *     NUMBER:OFFSET:TEXT         a line, with - in place of : for context
 *      [START-END#PATTERN BYTE]  each of its matches, with the first byte
 *     @OFFSET TEXT LABEL ...     an occurrence
 *     !SEVERITY PATH             a notice
 *     >SELECTED                  end_file, with ? if it failed */
typedef struct {
    char *text;
    size_t size;
    FILE *stream;
    hf_notice last_notice; /* without its strings */
    long calls_left;       /* the call in order that brings this to 0 stops the search */
} transcript;

/* With `in_parallel` the sink has `write`. */
hf_sink transcript_begin(transcript *script, bool in_parallel);

/* Returns the text, for the caller to free. */
char *transcript_end(transcript *script);

/* Asserts that a search gives this status and this transcript, with either kind of sink. It has
 * gaps only if there is context. */
void expect_search(const hf_query *query, const hf_input *inputs, size_t count,
                   const hf_scan_options *options, hf_status status, const char *expected);

#endif
