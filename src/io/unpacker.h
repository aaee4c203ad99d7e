/* The bytes of a source, decompressed if they are compressed. */
#ifndef HF_IO_UNPACKER_H
#define HF_IO_UNPACKER_H

#include "io/backlog.h"
#include "io/codecs.h"
#include "io/fault.h"
#include "io/source.h"

typedef struct {
    hf_byte_source source;
    bool may_be_compressed; /* true until the first bytes tell */
    const hf_codec *codec;  /* null for plain bytes */
    void *member;           /* the codec's state, or null between members */
    hf_backlog backlog;
    bool ended;
    hf_fault fault; /* why it ended early; this names no path */
} hf_unpacker;

/* Reads up to n of the next bytes, waiting only if there are none. Returns 0 only at the end. */
size_t hf_unpacker_read(hf_unpacker *unpacker, uint8_t *into, size_t n);

/* Ends the bytes early, because memory ran out. */
void hf_unpacker_give_up(hf_unpacker *unpacker);

/* Closes the source too. */
void hf_unpacker_close(hf_unpacker *unpacker);

#endif
