/* Decompresses the parts of a file ahead of their turn, on other threads.
 *
 * Where the parts start is only guessed, and nothing depends on the guesses. The reader goes
 * through the file as it would alone. At each boundary it asks whether a part was decompressed from
 * exactly there, with the same framing and without any fault. If so it takes that text, and goes on
 * from the boundary at which the part really ended. If not, it decompresses those bytes itself. So
 * the text, and any message, are the same on any number of threads. */
#ifndef HF_IO_PARTS_H
#define HF_IO_PARTS_H

#include "io/crew.h"
#include "io/packed_input.h"

/* It starts zeroed, except for the first four fields. */
typedef struct {
    const hf_codec *codec;
    const void *state; /* the reader's own */
    hf_packed_input *input;
    uint64_t watched; /* the reader must see the first boundary from this offset on */

    hf_crew *crew; /* null until there is one that has several threads */
    unsigned threads;
    struct hf_part *first, *last; /* those ahead of the reader, in order */
    size_t count;
    struct hf_part *taken, *spares;

    /* The boundary that guessing has reached. If it is lost, the reader must first pass that. */
    uint64_t offset;
    uint32_t framing;
    bool is_lost;
    size_t bytes_wanted; /* from there, before measuring is worth another try */
} hf_parts;

/* A decompressed part, which lasts until the next call. */
typedef struct {
    hf_bytes text;
    const void *state; /* of the codec that made it */
} hf_part_text;

/* For a reader at a boundary. `crew` may be null, and `last_size` is that of the text since the
 * boundary before. Returns whether there is a part from here. The input is then moved past it. */
bool hf_parts_take(hf_parts *parts, hf_crew *crew, uint64_t last_size, hf_part_text *out);

void hf_parts_free(hf_parts *parts);

#endif
