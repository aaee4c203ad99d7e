/* The decompression libraries behind one interface. */
#ifndef CLI_READ_CODECS_H
#define CLI_READ_CODECS_H

#include "common/base.h"

enum { LONGEST_MAGIC = 10 };

/* A step moves both on. Sizes are below 1 GiB. */
typedef struct {
    const uint8_t *in;
    size_t in_size;
    uint8_t *out;
    size_t out_size;
} codec_buffers;

typedef enum { CODEC_MORE, CODEC_MEMBER_END, CODEC_DAMAGED, CODEC_TOO_LARGE } codec_result;

/* A file may be several members, each with a state of its own. */
typedef struct {
    const char *name, *library;
    void *(*begin)(void); /* null if the library is missing */
    codec_result (*step)(void *state, codec_buffers *buffers);
    void (*end)(void *state);
} codec;

/* The codec whose magic number the bytes begin with, or null. Sets *undecided if more bytes could
 * change that. */
const codec *codec_for(const uint8_t *head, size_t n, bool *undecided);

#endif
