#include "read/unpacker.h"

#include "common/message.h"

enum { COMPRESSED_READ = 128 << 10 };

uint8_t *backlog_make_room(backlog *held, size_t room) {
    if (held->start > 0)
        memmove(held->data, held->data + held->start, held->end - held->start);
    held->end -= held->start;
    held->start = 0;
    held->data = grow(held->data, &held->capacity, held->end + room, 1);
    return held->data + held->end;
}

void backlog_put(backlog *held, const uint8_t *data, size_t n) {
    memcpy(backlog_make_room(held, n), data, n);
    held->end += n;
}

size_t backlog_take(backlog *held, uint8_t *into, size_t n) {
    n = min_size(n, held->end - held->start);
    if (n > 0)
        memcpy(into, held->data + held->start, n);
    held->start += n;
    return n;
}

static bool read_more(unpacker *from) {
    size_t got = source_read(&from->source, backlog_make_room(&from->held, COMPRESSED_READ),
                             COMPRESSED_READ);
    from->held.end += got;
    return got > 0;
}

static void end_with(unpacker *from, const char *fault) {
    from->ended = true;
    if (from->source.error)
        from->error = formatted("%s", strerror(from->source.error));
    else if (fault)
        from->error = formatted("%s data %s", from->codec->name, fault);
}

/* Zeros may pad a member, as on tapes. Returns false at the end. */
static bool begin_member(unpacker *from) {
    backlog *held = &from->held;
    while (held->start == held->end || held->data[held->start] == 0) {
        if (held->start < held->end) {
            held->start++;
        } else if (!read_more(from)) {
            end_with(from, NULL);
            return false;
        }
    }
    from->member = from->codec->begin();
    if (!from->member) {
        from->ended = true;
        from->error = formatted("%s data needs %s, which cannot be loaded", from->codec->name,
                                from->codec->library);
    }
    return from->member != NULL;
}

static size_t decompress(unpacker *from, uint8_t *into, size_t n) {
    backlog *held = &from->held;
    codec_buffers buffers = {.out_size = min_size(n, 1 << 29)};
    buffers.out = into;
    while (!from->ended && buffers.out_size > 0) {
        bool may_wait = buffers.out == into;
        if (!from->member && (!may_wait || !begin_member(from)))
            break;
        const uint8_t *in = buffers.in = held->data + held->start, *out = buffers.out;
        buffers.in_size = min_size(held->end - held->start, 1 << 29);
        codec_result result = from->codec->step(from->member, &buffers);
        held->start += (size_t)(buffers.in - in);
        if (result == CODEC_MEMBER_END) {
            from->codec->end(from->member);
            from->member = NULL;
        } else if (result != CODEC_MORE) {
            end_with(from, result == CODEC_DAMAGED ? "is damaged"
                                                   : "needs too much memory: the limit is 2 GiB");
        } else if (buffers.in == in && buffers.out == out) {
            if (!may_wait && !source_is_ready(&from->source))
                break;
            if (!read_more(from))
                end_with(from, "is cut short");
        }
    }
    return (size_t)(buffers.out - into);
}

/* Returns how many bytes it has left at `into`: those of a plain file need no copy. */
static size_t find_codec(unpacker *from, uint8_t *into, size_t n) {
    uint8_t small[LONGEST_MAGIC], *head = n < LONGEST_MAGIC ? small : into;
    size_t size = 0, got;
    bool undecided;
    do {
        size += got = source_read(&from->source, head + size, max_size(n, LONGEST_MAGIC) - size);
        from->codec = codec_for(head, size, &undecided);
    } while (!from->codec && undecided && got > 0);
    from->may_be_compressed = false;
    if (!from->codec && head == into)
        return size;
    backlog_put(&from->held, head, size);
    return 0;
}

size_t unpacker_read(unpacker *from, uint8_t *into, size_t n) {
    size_t got = from->may_be_compressed ? find_codec(from, into, n) : 0;
    if (from->codec)
        return decompress(from, into, n);
    if (got == 0)
        got = backlog_take(&from->held, into, n);
    if (got == 0)
        got = source_read(&from->source, into, n);
    if (from->source.ended && from->held.start == from->held.end && !from->ended)
        end_with(from, NULL);
    return got;
}

void unpacker_free(unpacker *from) {
    if (from->member)
        from->codec->end(from->member);
    free(from->held.data);
    free(from->error);
    source_close(&from->source);
}
