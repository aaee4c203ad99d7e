/* Guesses where decompression can begin in the middle of a file. */
#ifndef HF_IO_PART_FINDER_H
#define HF_IO_PART_FINDER_H

#include "io/codec.h"
#include "io/source.h"

/* Sets *found to the first place in [from, to) that looks like the start of a part, or its offset
 * to HF_UNKNOWN. `framing` is that of the file's first text. The codec has `find`. */
bool hf_guess_edge(const hf_codec *codec, uint32_t framing, const hf_byte_source *source,
                   uint64_t from, uint64_t to, hf_edge *found, hf_fault *fault);

#endif
