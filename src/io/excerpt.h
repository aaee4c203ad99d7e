/* Decodes a part of a file, in an encoding that keeps no state. Several threads may each decode a
 * part of the same file. */
#ifndef HF_IO_EXCERPT_H
#define HF_IO_EXCERPT_H

#include "io/decoder.h"
#include "io/source.h"

enum {
    /* One byte of a file gives at most so many of text, and one of text takes at most so many. */
    HF_MOST_TEXT_PER_BYTE = 3,
    HF_MOST_BYTES_PER_TEXT = 4,
    /* The most bytes of the file that one call decodes. */
    HF_EXCERPT_STEP = 64 << 10,
};

/* The source is set, and the decoder opened at a character of it. The rest starts zeroed. */
typedef struct {
    const hf_byte_source *source;
    hf_decoder decoder;
    bool ended;
    int error; /* an errno value */
} hf_excerpt;

/* Decodes some of the characters that end by the offset `limit`, with room as for hf_decoder_run.
 * Returns the bytes written, which are 0 only at the limit or the end. */
size_t hf_excerpt_read(hf_excerpt *excerpt, uint64_t limit, uint8_t *out, uint64_t *origins,
                       size_t room);

/* Moves on to a character that starts at `offset` or a little before it.
 *
 * In a long run of pairs, only counting from a known start can tell. So for HF_DECODE_PAIRS the
 * excerpts of a file share an array of HF_KNOWN_STARTS offsets, which starts zeroed. This one notes
 * its own there, under a number that no excerpt near it has. */
enum { HF_KNOWN_STARTS = 1024 };
void hf_excerpt_seek(hf_excerpt *excerpt, uint64_t offset, _Atomic uint64_t *known_starts,
                     uint64_t number);

#endif
