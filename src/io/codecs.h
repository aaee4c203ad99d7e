/* The decompression libraries behind one interface. */
#ifndef HF_IO_CODECS_H
#define HF_IO_CODECS_H

#include "base/bytes.h"

enum { HF_LONGEST_MAGIC = 10 };

/* A step moves past what it has read and written. The sizes are below 1 GiB. */
typedef struct {
    const uint8_t *in;
    size_t in_size;
    uint8_t *out;
    size_t out_size;
} hf_codec_buffers;

typedef enum {
    HF_CODEC_MORE,
    HF_CODEC_MEMBER_END,
    HF_CODEC_DAMAGED,
    HF_CODEC_TOO_LARGE, /* the data asks for a window past the limit */
    HF_CODEC_NO_MEMORY,
    HF_CODEC_NO_LIBRARY,
} hf_codec_result;

/* A file may be several members, one after another. Each has a state of its own. */
typedef struct {
    const char *name, *library;
    size_t state_size;
    /* Takes a zeroed state. It gives HF_CODEC_MORE if all is well, and only then needs `end`. */
    hf_codec_result (*begin)(void *state);
    hf_codec_result (*step)(void *state, hf_codec_buffers *buffers);
    void (*end)(void *state);
} hf_codec;

/* The codec whose magic number the bytes begin with, or null. Sets *undecided if more bytes could
 * change that. */
const hf_codec *hf_codec_for(const uint8_t *head, size_t n, bool *undecided);

#endif
