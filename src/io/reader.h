/* The text of a source: decompressed, and decoded to UTF-8, where it needs to be. Searched files,
 * pattern files and indexed files are all read through this.
 *
 *     source -> unpacker -> decoder -> the caller's buffer */
#ifndef HF_IO_READER_H
#define HF_IO_READER_H

#include "io/decoder.h"
#include "io/unpacker.h"

typedef struct {
    bool decompresses;
    bool heeds_bom;              /* a byte-order mark names the encoding */
    bool drops_utf8_bom;         /* as the others always are */
    const hf_encoding *encoding; /* of text that has none; null for UTF-8 or bytes */
    bool is_fallback;            /* that encoding is only for text that is not UTF-8 */
    bool keeps_encoded;          /* the bytes that have been decoded, until they are taken */
} hf_reading_rules;

/* It starts zeroed, except for the optional fields of its source. */
typedef struct {
    hf_unpacker unpacker;
    hf_reading_rules rules;
    hf_packing packing; /* of the bytes that the unpacker gives, which are taken for text anyway */
    bool knows_encoding;
    bool is_undecided; /* the text has been ASCII so far, and may yet need the fallback */
    size_t bom_size;   /* of the mark that was dropped */
    hf_decoder decoder;
    hf_backlog backlog;
    hf_backlog encoded; /* if the rules keep those; they end at the decoder's offset */
    bool ended;

    /* Decoded text that did not fit the last read. It is allocated when first needed. */
    struct hf_spare_text *spare;
} hf_reader;

/* Returns 0 or an errno value. After an error it needs no closing. */
int hf_reader_open(hf_reader *reader, int base, const hf_input *input, hf_reading_rules rules);
void hf_reader_close(hf_reader *reader);

/* The first read must be this one, which learns the encoding. If the text is to be decoded it
 * returns 0, so that the caller can make room for origins before reading on. */
size_t hf_reader_read_first(hf_reader *reader, uint8_t *into, size_t n);

/* Reads up to n bytes, waiting only if there are none. Returns 0 only at the end. If the text is
 * decoded and `origins` is not null, that gets each byte's offset in the source. */
size_t hf_reader_read(hf_reader *reader, uint8_t *into, uint64_t *origins, size_t n);

/* For decoded text: the offset in the source of the next byte that a read will give. */
uint64_t hf_reader_next_origin(const hf_reader *reader);

/* Moves the kept bytes before this offset to the end of `into`. Returns false if memory ran out. */
bool hf_reader_take_encoded(hf_reader *reader, uint64_t end, hf_backlog *into);

/* Whether a read is sure not to wait. What has arrived may be in the source, or held here. */
bool hf_reader_is_ready(const hf_reader *reader);

static inline bool hf_reader_decodes(const hf_reader *reader) {
    return reader->decoder.encoding != NULL;
}

/* Whether the text is the source's own bytes, so that it can be read by position. */
static inline bool hf_reader_is_plain(const hf_reader *reader) {
    return !reader->unpacker.decompressor && !hf_reader_decodes(reader);
}

/* The hint to give if the text is really compressed data or an archive, or else null. */
const hf_notice *hf_reader_packing_hint(const hf_reader *reader);

/* Why the text ended early, or null. */
static inline const hf_fault *hf_reader_fault(const hf_reader *reader) {
    return hf_has_failed(&reader->unpacker.fault) ? &reader->unpacker.fault : NULL;
}

#endif
