/* The bytes of a source, decompressed if they are compressed. */
#ifndef CLI_READ_UNPACKER_H
#define CLI_READ_UNPACKER_H

#include "read/codecs.h"
#include "read/source.h"

/* Bytes that have been read and not yet used. */
typedef struct {
    uint8_t *data;
    size_t start, end, capacity;
} backlog;

void backlog_put(backlog *held, const uint8_t *data, size_t n);
size_t backlog_take(backlog *held, uint8_t *into, size_t n);

/* Moves what is held to the front, and returns room for at least `room` bytes after it. */
uint8_t *backlog_make_room(backlog *held, size_t room);

typedef struct {
    source source;
    bool may_be_compressed; /* until the first bytes tell */
    const codec *codec;
    void *member; /* the codec's state, or null between members */
    backlog held;
    bool ended;
    char *error;
} unpacker;

/* Reads up to n of the next bytes, waiting only if there are none. Returns 0 only at the end. */
size_t unpacker_read(unpacker *from, uint8_t *into, size_t n);
void unpacker_free(unpacker *from);

#endif
