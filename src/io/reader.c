#include "io/reader.h"

#include "io/fallback.h"
#include "io/sniffing.h"
#include "io/utf8.h"

enum { ENCODED_READ = 64 << 10, SPARE_BYTES = 2 * HF_LONGEST_DECODED };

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
    free(reader->encoded.data);
    free(reader->spare);
    hf_unpacker_close(&reader->unpacker);
}

static bool is_used_up(const hf_reader *reader) {
    return reader->unpacker.ended && hf_backlog_size(&reader->backlog) == 0;
}

static void keep_encoded(hf_reader *reader, const uint8_t *bytes, size_t n) {
    if (reader->rules.keeps_encoded && n > 0 && !hf_backlog_put(&reader->encoded, bytes, n))
        hf_unpacker_give_up(&reader->unpacker);
}

/* `head` is what has been read after any byte-order mark. */
static void begin_decoding(hf_reader *reader, const hf_encoding *encoding, const uint8_t *head,
                           size_t n) {
    if (hf_decoder_open(&reader->decoder, encoding, reader->bom_size) &&
        (reader->spare = calloc(1, sizeof *reader->spare)) &&
        hf_backlog_put(&reader->backlog, head, n))
        return;
    hf_decoder_close(&reader->decoder);
    hf_unpacker_give_up(&reader->unpacker);
    reader->ended = true;
}

/* For text without a byte-order mark, of which `head` has been read. */
static const hf_encoding *undeclared_encoding(hf_reader *reader, const uint8_t *head, size_t n) {
    const hf_encoding *encoding = reader->rules.encoding;
    hf_unpacker *unpacker = &reader->unpacker;
    if (!reader->rules.is_fallback || !hf_needs_decoding(encoding))
        return encoding;
    if (!unpacker->ended && hf_source_size(&unpacker->source) == 0) {
        reader->is_undecided = true;
        return encoding;
    }
    bool is_utf8 = hf_sample_is_utf8(head, n, unpacker->ended, encoding) &&
                   (unpacker->ended || hf_file_is_utf8(unpacker));
    return is_utf8 ? NULL : encoding;
}

size_t hf_reader_read_first(hf_reader *reader, uint8_t *into, size_t n) {
    assert(!reader->knows_encoding);
    _Static_assert((int)HF_ARCHIVE_SAMPLE >= (int)HF_UTF16_SAMPLE, "one sample serves both");
    uint8_t small[HF_ARCHIVE_SAMPLE], *head = n < sizeof small ? small : into;
    size_t size = 0, room = hf_max(n, sizeof small), got, bom_size = 0;
    const hf_encoding *declared = NULL;
    bool undecided = false;
    do {
        size += got = hf_unpacker_read(&reader->unpacker, head + size, room - size);
        if (reader->rules.heeds_bom)
            declared = hf_encoding_of_bom(head, size, &bom_size, &undecided);
    } while (undecided && got > 0);
    reader->knows_encoding = true;
    reader->packing = hf_packing_of(head, size);

    if (hf_needs_decoding(declared))
        keep_encoded(reader, head, bom_size);
    if (hf_needs_decoding(declared) || (declared && reader->rules.drops_utf8_bom))
        memmove(head, head + bom_size, size -= reader->bom_size = bom_size);
    const hf_encoding *encoding = declared ? declared : undeclared_encoding(reader, head, size);
    if (hf_needs_decoding(encoding)) {
        begin_decoding(reader, encoding, head, size);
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

/* Settles between UTF-8 and the fallback, by the backlog and what follows it. A live pipe is not
 * waited for once a line has ended. */
static void decide(hf_reader *reader) {
    hf_backlog *backlog = &reader->backlog;
    bool has_line = false;
    for (size_t seen = 0; hf_backlog_size(backlog) < HF_FALLBACK_SAMPLE && !reader->unpacker.ended;
         read_encoded(reader)) {
        has_line |= memchr(backlog->data + backlog->start + seen, '\n',
                           hf_backlog_size(backlog) - seen) != NULL;
        seen = hf_backlog_size(backlog);
        if (has_line && !hf_source_is_ready(&reader->unpacker.source))
            break;
    }
    size_t size = hf_min(hf_backlog_size(backlog), HF_FALLBACK_SAMPLE);
    bool is_whole = reader->unpacker.ended && size < HF_FALLBACK_SAMPLE;
    reader->is_undecided = false;
    if (hf_sample_is_utf8(backlog->data + backlog->start, size, is_whole, reader->rules.encoding)) {
        uint64_t offset = reader->decoder.offset;
        hf_decoder_close(&reader->decoder);
        hf_decoder_open(&reader->decoder, &hf_encoding_utf8, offset);
    }
}

/* How much of the backlog the decoder may have. ASCII reads the same either way, so deciding waits
 * for something else. */
static size_t bytes_to_decode(hf_reader *reader, size_t room) {
    const hf_backlog *backlog = &reader->backlog;
    size_t size = hf_backlog_size(backlog);
    if (!reader->is_undecided || size == 0)
        return size;
    size_t ascii = hf_skip_ascii(backlog->data + backlog->start, 0, hf_min(size, room));
    if (ascii > 0 && reader->rules.encoding->keeps_ascii)
        return ascii;
    decide(reader);
    return hf_backlog_size(backlog);
}

static size_t decode(hf_reader *reader, uint8_t *into, uint64_t *origins, size_t room) {
    assert(room >= HF_LONGEST_DECODED);
    hf_backlog *backlog = &reader->backlog;
    for (;;) {
        size_t used = bytes_to_decode(reader, room);
        size_t written = hf_decoder_run(&reader->decoder, backlog->data + backlog->start, &used,
                                        reader->unpacker.ended, into, origins, room);
        keep_encoded(reader, backlog->data + backlog->start, used);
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

uint64_t hf_reader_next_origin(const hf_reader *reader) {
    const struct hf_spare_text *spare = reader->spare;
    return spare->start < spare->end ? spare->origins[spare->start] : reader->decoder.offset;
}

bool hf_reader_take_encoded(hf_reader *reader, uint64_t end, hf_backlog *into) {
    hf_backlog *encoded = &reader->encoded;
    if (reader->unpacker.fault.notice.status == HF_ERROR_NO_MEMORY)
        return false; /* some may not have been kept */
    size_t size = hf_excess(hf_backlog_size(encoded), (size_t)(reader->decoder.offset - end));
    encoded->start += size;
    return size == 0 || hf_backlog_put(into, encoded->data + encoded->start - size, size);
}

/* A part of a character, or an escape sequence, yields no text until more arrives. */
static bool holds_text(const hf_reader *reader) {
    size_t held = hf_backlog_size(&reader->backlog) + hf_backlog_size(&reader->unpacker.backlog);
    if (!hf_reader_decodes(reader))
        return held > 0;
    return reader->spare->start < reader->spare->end ||
           (held >= HF_LONGEST_CHARACTER && !reader->is_undecided &&
            hf_is_stateless(reader->decoder.encoding));
}

bool hf_reader_is_ready(const hf_reader *reader) {
    return holds_text(reader) || hf_source_is_ready(&reader->unpacker.source);
}

const hf_notice *hf_reader_packing_hint(const hf_reader *reader) {
    static const hf_notice compressed = {HF_NOTICE_NOT_DECOMPRESSED, HF_HINT,
                                         .message = "compressed, but taken as it is stored"};
    static const hf_notice archive = {HF_NOTICE_ARCHIVE_NOT_OPENED, HF_HINT,
                                      .message = "an archive, but taken as it is stored"};
    if (reader->packing == HF_NOT_PACKED)
        return NULL;
    /* What is compressed twice is opened as an archive is. */
    bool is_compressed = reader->packing == HF_PACKED_BY_CODEC && !reader->unpacker.decompressor;
    return is_compressed ? &compressed : &archive;
}
