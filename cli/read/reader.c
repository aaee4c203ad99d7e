#include "read/reader.h"

#include "common/message.h"

enum { LONGEST_MARK = 4, ENCODED_READ = 64 << 10 };

int reader_open(reader *from, const char *path, reading_rules rules) {
    from->rules = rules;
    from->bytes.may_be_compressed = rules.decompresses;
    return source_open(&from->bytes.source, path);
}

void reader_close(reader *from) {
    decoder_close(&from->codec);
    free(from->held.data);
    unpacker_free(&from->bytes);
}

static bool is_used_up(const reader *from) {
    return from->bytes.ended && from->held.start == from->held.end;
}

size_t reader_read_first(reader *from, uint8_t *into, size_t n) {
    uint8_t small[LONGEST_MARK], *head = n < LONGEST_MARK ? small : into;
    size_t size = 0, got, mark_size = 0;
    const char *name = NULL;
    bool undecided = false;
    do {
        size += got = unpacker_read(&from->bytes, head + size, max_size(n, LONGEST_MARK) - size);
        if (from->rules.heeds_marks)
            name = marked_encoding(head, size, &mark_size, &undecided);
    } while (undecided && got > 0);
    from->settled = true;

    size_t skipped = name ? mark_size : 0;
    name = name ? name : from->rules.encoding;
    if (name && !is_utf8_name(name)) {
        if (!decoder_open(&from->codec, name, skipped))
            die("%s: iconv cannot convert this encoding", name);
        backlog_put(&from->held, head + skipped, size - skipped);
        return 0;
    }
    if (head == small) {
        backlog_put(&from->held, head, size);
        size = backlog_take(&from->held, into, n);
    }
    from->ended = is_used_up(from);
    return size;
}

/* `room` is at least LONGEST_DECODED. */
static size_t decode(reader *from, uint8_t *into, uint64_t *origins, size_t room) {
    backlog *held = &from->held;
    for (;;) {
        size_t used = held->end - held->start;
        size_t written = decoder_run(&from->codec, held->data + held->start, &used,
                                     from->bytes.ended, into, origins, room);
        held->start += used;
        if (written > 0 || is_used_up(from))
            return written;
        if (!from->bytes.ended) {
            uint8_t *more = backlog_make_room(held, ENCODED_READ);
            held->end += unpacker_read(&from->bytes, more, ENCODED_READ);
        }
    }
}

static size_t read_decoded(reader *from, uint8_t *into, uint64_t *origins, size_t n) {
    if (from->spare_start == from->spare_end) {
        if (n >= sizeof from->spare)
            return decode(from, into, origins, n);
        from->spare_start = 0;
        from->spare_end = decode(from, from->spare, from->spare_origins, sizeof from->spare);
    }
    n = min_size(n, from->spare_end - from->spare_start);
    memcpy(into, from->spare + from->spare_start, n);
    if (origins)
        memcpy(origins, from->spare_origins + from->spare_start, n * sizeof *origins);
    from->spare_start += n;
    return n;
}

size_t reader_read(reader *from, uint8_t *into, uint64_t *origins, size_t n) {
    size_t got = reader_decodes(from) ? read_decoded(from, into, origins, n)
                                      : backlog_take(&from->held, into, n);
    if (got == 0 && !reader_decodes(from))
        got = unpacker_read(&from->bytes, into, n);
    from->ended = reader_decodes(from) ? got == 0 : is_used_up(from);
    return got;
}
