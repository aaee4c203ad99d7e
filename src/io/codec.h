/* The interface of a decompressor, which each of the codec_*.c files implements.
 *
 * A compressed file is one or more *members*, such as gzip members or zstd frames. A *part* is some
 * of the file that can be decompressed without the text before it. For gzip and zstd that is a
 * whole member. For xz, lz4 and bzip2 it is a block of a member.
 *
 * A codec stops at every boundary of a part. All that the next part needs to know there, such as
 * its member's block size, is in one number, the *framing*. It is 0 between members. */
#ifndef HF_IO_CODEC_H
#define HF_IO_CODEC_H

#include "hayfork/share.h"
#include "io/on_demand.h"

/* The largest window that a file may ask for. zstd --long=31 needs this much. */
enum { HF_WINDOW_BITS = sizeof(size_t) > 4 ? 31 : 30 };

/* A step moves past what it has read and written. The sizes are below 1 GiB. */
typedef struct hf_codec_buffers {
    const uint8_t *in;
    size_t in_size;
    uint8_t *out;
    size_t out_size;
    uint32_t framing;
    bool is_last;    /* no more input follows */
    bool is_starved; /* or none does for now, so no text may be held back */
    /* This is work ahead: `in` is thought to hold whole parts, and `out` has room for their text. A
     * failure is never reported, so a quicker way that yields nothing then may be taken. */
    bool is_ahead;
    /* For a library that cannot be paused: waits for more input. Returns false at the end. */
    bool (*refill)(struct hf_codec_buffers *buffers);
} hf_codec_buffers;

typedef enum {
    HF_CODEC_MORE, /* if it has read and written nothing, it needs more input at once */
    HF_CODEC_BOUNDARY,
    HF_CODEC_TRAILER, /* the bytes after a member are something else, which the format allows */
    HF_CODEC_DAMAGED,
    HF_CODEC_TRUNCATED,
    HF_CODEC_TOO_LARGE, /* the data asks for a window past the limit */
    HF_CODEC_NO_MEMORY,
    HF_CODEC_NO_LIBRARY,
} hf_codec_result;

/* The bytes from one boundary to the next. */
typedef struct {
    size_t size;
    uint64_t most_text; /* 0 for a header or the like */
    uint32_t framing;   /* after it */
} hf_piece;

typedef enum { HF_PIECE_FOUND, HF_PIECE_GOES_ON, HF_PIECE_UNKNOWN } hf_piece_result;

/* The bytes after its end that decompressing a part may look at. */
enum { HF_PART_OVERHANG = 16 };

/* So many bytes tell whether a part may start at the first of them. */
enum { HF_LONGEST_PART_HEADER = 64 };

typedef struct {
    const char *name, *library;
    size_t state_size;
    /* Takes a zeroed state. It gives HF_CODEC_MORE if all is well, and only then needs `end`. */
    hf_codec_result (*begin)(void *state);
    hf_codec_result (*step)(void *state, hf_codec_buffers *buffers);
    void (*end)(void *state);

    /* The rest are for formats that have parts. */

    /* Finds where the piece at the start of `in` ends, without decompressing it. The piece comes
     * with the framing before it. This is a guess, which is allowed to be wrong. */
    hf_piece_result (*measure)(const void *state, hf_bytes in, bool is_last, hf_piece *piece);
    /* These add a part that another state has decompressed to the checks of its member: the first
     * from that state, and the second from its text, a piece at a time. Either may be null. */
    hf_codec_result (*adopt)(void *state, const void *other);
    void (*adopt_text)(void *state, hf_bytes text);
    bool joins_parts;     /* a run of small parts can be taken as one */
    bool is_faster_ahead; /* so small parts are worth finding even on one thread */

    /* Guesses the first boundary in bytes from the middle of a file. The edge comes with their
     * offset, and with the framing of the file's first text. Returns whether it has set it. */
    bool (*find)(const void *state, hf_bytes in, hf_edge *edge);
    bool can_begin_inside; /* a member, at any boundary; others can begin only between members */
    /* For a new state that does so, and must skip the checks on all of the member. It may be null.
     */
    void (*begin_inside)(void *state);
} hf_codec;

extern const hf_codec hf_codec_gzip, hf_codec_zstd, hf_codec_xz, hf_codec_lzma, hf_codec_lz4,
    hf_codec_bzip2, hf_codec_compress, hf_codec_lzip, hf_codec_skippable;

/* Gives HF_CODEC_MORE if all is well, and only then sets *state. */
hf_codec_result hf_codec_new_state(const hf_codec *codec, void **state);

/* Accepts null. */
void hf_codec_free_state(const hf_codec *codec, void *state);

/* ---- For the codecs ---- */

static inline void hf_codec_advance(hf_codec_buffers *buffers, size_t read, size_t written) {
    buffers->in += read;
    buffers->in_size -= read;
    buffers->out += written;
    buffers->out_size -= written;
}

/* Passes over a header or the like, after which this framing holds. */
static inline hf_codec_result hf_codec_pass(hf_codec_buffers *buffers, size_t size,
                                            uint32_t framing) {
    hf_codec_advance(buffers, size, 0);
    buffers->framing = framing;
    return HF_CODEC_BOUNDARY;
}

static inline hf_piece_result hf_piece_of(hf_bytes in, hf_piece *piece, hf_piece measured) {
    *piece = measured;
    return measured.size <= in.size ? HF_PIECE_FOUND : HF_PIECE_GOES_ON;
}

/* A `find` for members that start with a magic number. */
static inline bool hf_find_magic(hf_bytes in, const void *magic, size_t size, hf_edge *edge) {
    const uint8_t *found = hf_memmem(in.data, in.size, magic, size);
    if (found)
        *edge = (hf_edge){edge->offset + (size_t)(found - (const uint8_t *)in.data), 0};
    return found != NULL;
}

/* zlib, ISA-L, liblzma and bzip2 all name these fields alike. */
#define HF_POINT_AT(stream, buffers)                                                               \
    ((stream)->next_in = (void *)(buffers)->in, (stream)->avail_in = (unsigned)(buffers)->in_size, \
     (stream)->next_out = (void *)(buffers)->out,                                                  \
     (stream)->avail_out = (unsigned)(buffers)->out_size)
#define HF_CATCH_UP(stream, buffers)                                                               \
    hf_codec_advance(buffers, (buffers)->in_size - (stream)->avail_in,                             \
                     (buffers)->out_size - (stream)->avail_out)

/* zstd and lz4 share sixteen kinds of frame that hold no text: a magic number, a size, and data. */
enum { HF_SKIPPABLE_HEADER = 8 };

static inline bool hf_is_skippable(const uint8_t *four_bytes) {
    return hf_load32(four_bytes) >> 4 == 0x184D2A5;
}

#endif
