/* The compressed bytes of a file, from the place that decompression has reached. */
#ifndef HF_IO_PACKED_INPUT_H
#define HF_IO_PACKED_INPUT_H

#include "io/backlog.h"
#include "io/codec.h"
#include "io/source.h"

typedef struct {
    hf_byte_source *source;
    hf_backlog backlog;
    uint64_t offset;  /* of the backlog's first byte */
    uint32_t framing; /* there */
} hf_packed_input;

/* Reads once more from the source, which may have ended. Returns false if memory ran out. */
static inline bool hf_packed_read(hf_packed_input *input) {
    enum { READ_SIZE = 128 << 10 };
    uint8_t *room = hf_backlog_make_room(&input->backlog, READ_SIZE);
    if (room)
        input->backlog.end += hf_source_read(input->source, room, READ_SIZE);
    return room != NULL;
}

/* The bytes that have been read, from this offset on. */
static inline hf_bytes hf_packed_from(const hf_packed_input *input, uint64_t offset) {
    size_t start = input->backlog.start + (size_t)(offset - input->offset);
    assert(offset >= input->offset && start <= input->backlog.end);
    return (hf_bytes){input->backlog.data + start, input->backlog.end - start};
}

static inline void hf_packed_use(hf_packed_input *input, size_t n) {
    input->backlog.start += n;
    input->offset += n;
}

#endif
