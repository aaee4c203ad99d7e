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

/* Accepts null. */
void hf_decompressor_free(hf_decompressor *decompressor);

#endif
