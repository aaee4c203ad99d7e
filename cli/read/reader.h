/* The text of a source: decompressed, and decoded to UTF-8, where it needs to be. Searched files
 * and pattern files are both read through this. */
#ifndef CLI_READ_READER_H
#define CLI_READ_READER_H

#include "read/decoder.h"
#include "read/unpacker.h"

typedef struct {
    bool decompresses;
    bool heeds_marks;
    const char *encoding; /* of text without a mark; null for UTF-8 or bytes */
} reading_rules;

typedef struct {
    unpacker bytes;
    reading_rules rules;
    bool settled; /* the encoding is known */
    decoder codec;
    backlog held;
    bool ended;

    /* Decoded text that did not fit the last read. */
    uint8_t spare[2 * LONGEST_DECODED];
    uint64_t spare_origins[2 * LONGEST_DECODED];
    size_t spare_start, spare_end;
} reader;

/* The reader is zeroed, but for its source's callback. Returns 0 or an errno value. */
int reader_open(reader *from, const char *path, reading_rules rules);
void reader_close(reader *from);

/* The first read must be this one. It returns 0 if the text is to be decoded, as there may then
 * be origins to make room for. */
size_t reader_read_first(reader *from, uint8_t *into, size_t n);

/* Reads up to n bytes, waiting only if there are none; 0 means the end. If the text is decoded,
 * and `origins` is not null, that gets each byte's offset in the source. */
size_t reader_read(reader *from, uint8_t *into, uint64_t *origins, size_t n);

static inline bool reader_decodes(const reader *from) {
    return from->codec.name != NULL;
}

/* Whether the text is the source's own bytes, so that it can be read by position. */
static inline bool reader_is_plain(const reader *from) {
    return !from->bytes.codec && !reader_decodes(from);
}

/* Why the text ended early, or null. */
static inline const char *reader_error(const reader *from) {
    return from->bytes.error;
}

#endif
