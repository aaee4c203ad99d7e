/* The bytes of a source, decompressed if they are compressed. */
#ifndef HF_IO_UNPACKER_H
#define HF_IO_UNPACKER_H

#include "io/backlog.h"
#include "io/decompressor.h"
#include "io/packing.h"

/* It starts zeroed, except for the first three fields. It must not move once it has been read. */
typedef struct {
    hf_byte_source source;
    bool may_be_compressed;       /* true until the first bytes tell */
    hf_crew *_Atomic const *crew; /* where a crew may turn up to help; or null */

    hf_decompressor *decompressor; /* null for plain bytes */
    hf_backlog backlog;            /* bytes that have been looked at, and are the next to go out */
    bool ended;
    hf_fault fault;   /* why it ended early; this names no path */
    hf_fault warning; /* of bytes after the compressed data */
} hf_unpacker;

/* Reads up to n of the next bytes, waiting only if there are none. Returns 0 only at the end. */
size_t hf_unpacker_read(hf_unpacker *unpacker, uint8_t *into, size_t n);

/* Before the first read, tells what the bytes are once they have been decompressed. */
hf_packing hf_unpacker_peek(hf_unpacker *unpacker);

/* Once the first bytes have been read: the size of the bytes if they can be read by position, as
 * they are the source's own. Otherwise 0. */
static inline uint64_t hf_unpacker_plain_size(const hf_unpacker *unpacker) {
    return unpacker->decompressor ? 0 : hf_source_size(&unpacker->source);
}

/* Ends the bytes early, because memory ran out. */
void hf_unpacker_give_up(hf_unpacker *unpacker);

/* Closes the source too. */
void hf_unpacker_close(hf_unpacker *unpacker);

#endif
