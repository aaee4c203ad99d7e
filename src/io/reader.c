#include "io/reader.h"

#include <errno.h>

enum { LONGEST_BOM = 4, ENCODED_READ = 64 << 10, SPARE_BYTES = 2 * HF_LONGEST_DECODED };

struct hf_spare_text {
    uint8_t text[SPARE_BYTES];
    uint64_t origins[SPARE_BYTES];
    size_t start, end;
};

int hf_reader_open(hf_reader *reader, int base, const hf_input *input, hf_reading_rules rules) {
    reader->rules = rules;
    reader->unpacker.may_be_compressed = rules.decompresses;
    return hf_source_open(&reader->unpacker.source, base, input);
}

void hf_reader_close(hf_reader *reader) {
    hf_decoder_close(&reader->decoder);
    free(reader->backlog.data);
    free(reader->spare);
    hf_unpacker_close(&reader->unpacker);
}

static bool is_used_up(const hf_reader *reader) {
    return reader->unpacker.ended && hf_backlog_size(&reader->backlog) == 0;
}

/* `head` is what has been read after any byte-order mark. */
static void begin_decoding(hf_reader *reader, const char *encoding, size_t bom_size,
                           const uint8_t *head, size_t n) {
    int error = hf_decoder_open(&reader->decoder, encoding, bom_size);
    if (!error && (reader->spare = calloc(1, sizeof *reader->spare)) &&
        hf_backlog_put(&reader->backlog, head, n))
        return;
    if (error && error != ENOMEM)
        hf_fail(&reader->unpacker.fault, (hf_notice){.status = HF_ERROR_UNSUPPORTED},
                "iconv cannot convert %s", encoding);
    hf_decoder_close(&reader->decoder);
    hf_unpacker_give_up(&reader->unpacker);
    reader->ended = true;
}

size_t hf_reader_read_first(hf_reader *reader, uint8_t *into, size_t n) {
    assert(!reader->knows_encoding);
    uint8_t small[LONGEST_BOM], *head = n < LONGEST_BOM ? small : into;
    size_t size = 0, room = hf_max(n, LONGEST_BOM), got, bom_size = 0;
    const char *declared = NULL;
    bool undecided = false;
    do {
        size += got = hf_unpacker_read(&reader->unpacker, head + size, room - size);
        if (reader->rules.heeds_bom)
            declared = hf_encoding_of_bom(head, size, &bom_size, &undecided);
    } while (undecided && got > 0);
    reader->knows_encoding = true;

    const char *encoding = declared ? declared : reader->rules.encoding;
    if (encoding && !hf_is_utf8_name(encoding)) {
        size_t skipped = declared ? bom_size : 0;
        begin_decoding(reader, encoding, skipped, head + skipped, size - skipped);
        return 0;
    }
    if (head == small) {
        if (!hf_backlog_put(&reader->backlog, head, size))
            hf_unpacker_give_up(&reader->unpacker);
        size = hf_backlog_take(&reader->backlog, into, n);
    }
    reader->ended = is_used_up(reader);
    return size;
}

static void read_encoded(hf_reader *reader) {
    uint8_t *room = hf_backlog_make_room(&reader->backlog, ENCODED_READ);
    if (room)
        reader->backlog.end += hf_unpacker_read(&reader->unpacker, room, ENCODED_READ);
    else
        hf_unpacker_give_up(&reader->unpacker);
}

static size_t decode(hf_reader *reader, uint8_t *into, uint64_t *origins, size_t room) {
    assert(room >= HF_LONGEST_DECODED);
    hf_backlog *backlog = &reader->backlog;
    for (;;) {
        size_t used = hf_backlog_size(backlog);
        size_t written = hf_decoder_run(&reader->decoder, backlog->data + backlog->start, &used,
                                        reader->unpacker.ended, into, origins, room);
        backlog->start += used;
        if (written > 0 || is_used_up(reader))
            return written;
        if (!reader->unpacker.ended)
            read_encoded(reader);
    }
}

/* The decoder needs room for a whole character, so a small read goes through the spare text. */
static size_t read_decoded(hf_reader *reader, uint8_t *into, uint64_t *origins, size_t n) {
    struct hf_spare_text *spare = reader->spare;
    if (spare->start == spare->end) {
        if (n >= SPARE_BYTES)
            return decode(reader, into, origins, n);
        spare->start = 0;
        spare->end = decode(reader, spare->text, spare->origins, SPARE_BYTES);
    }
    n = hf_min(n, spare->end - spare->start);
    memcpy(into, spare->text + spare->start, n);
    if (origins)
        memcpy(origins, spare->origins + spare->start, n * sizeof *origins);
    spare->start += n;
    return n;
}

size_t hf_reader_read(hf_reader *reader, uint8_t *into, uint64_t *origins, size_t n) {
    assert(reader->knows_encoding);
    size_t got;
    if (hf_reader_decodes(reader)) {
        got = read_decoded(reader, into, origins, n);
        reader->ended = got == 0;
        return got;
    }
    if ((got = hf_backlog_take(&reader->backlog, into, n)) == 0)
        got = hf_unpacker_read(&reader->unpacker, into, n);
    reader->ended = is_used_up(reader);
    return got;
}
