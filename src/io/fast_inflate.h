/* Streams the data of a gzip member through ISA-L, which is about three times as fast as zlib.
 *
 * When ISA-L meets a code that does not exist, it may count a whole match among the bytes that it
 * wrote, though it never wrote those. So the last bytes are held back until more follow, and are
 * dropped after such an error. A live pipe that falls silent gets them at once. */
#ifndef HF_IO_FAST_INFLATE_H
#define HF_IO_FAST_INFLATE_H

#include "io/codec.h"

typedef struct hf_fast_inflater hf_fast_inflater;

/* Null if ISA-L or memory is lacking. It is freed with free(). */
hf_fast_inflater *hf_fast_inflater_new(void);

/* The member's header has been read. */
void hf_fast_inflater_begin(hf_fast_inflater *inflater);

/* A step of the codec, up to the end of the member. */
hf_codec_result hf_fast_inflate(hf_fast_inflater *inflater, hf_codec_buffers *buffers);

#endif
