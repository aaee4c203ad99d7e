/* Drives a codec through all the members of a file, and says what went wrong if anything did. */
#ifndef HF_IO_DECOMPRESSOR_H
#define HF_IO_DECOMPRESSOR_H

#include "io/codec.h"
#include "io/crew.h"
#include "io/fault.h"
#include "io/source.h"

typedef struct hf_decompressor hf_decompressor;

/* `head` has already been read from the source. The fault is set if the text ends early, and the
 * warning if bytes follow it. Returns null if memory ran out. */
hf_decompressor *hf_decompressor_new(const hf_codec *codec, hf_byte_source *source, hf_bytes head,
                                     hf_fault *fault, hf_fault *warning);

/* Reads up to n bytes of text, waiting only if there are none. The crew may be null. */
size_t hf_decompress(hf_decompressor *decompressor, hf_crew *crew, uint8_t *into, size_t n);

bool hf_decompressor_has_ended(const hf_decompressor *decompressor);

/* Once it has given text. Skippable frames have then told zstd from lz4. */
const hf_codec *hf_decompressor_codec(const hf_decompressor *decompressor);

/* Before the first read: says that the source stands at this edge, and asks to watch for the offset
 * `end`. Decompressing goes on past that. */
void hf_decompressor_take_range(hf_decompressor *decompressor, hf_edge start, uint64_t end);

/* Each edge is the last boundary before some text, so headers and empty members do not move it.
 * What has not been reached is HF_UNKNOWN. */
typedef struct {
    hf_edge first; /* of the first text */
    hf_edge next;  /* of the first text whose edge is at `end` or later */
    uint64_t text_between;
} hf_text_edges;

const hf_text_edges *hf_decompressor_edges(const hf_decompressor *decompressor);

/* Accepts null. */
void hf_decompressor_free(hf_decompressor *decompressor);

#endif
